predict.wynn_nlpca <- function(object, newdata = NULL, type = "scores",
                               unseen = "error", ..., threads = NULL) {
  reject_dots(...)
  model <- model_of(object)
  unseen <- match_choice(unseen, c("error", "missing"), "unseen")
  if (is.null(newdata)) {
    newdata <- require_rows(object, "predict() without newdata")$data
    unseen <- "missing"
  }
  predict_rows(model, newdata, type, unseen, threads)
}

predict_rows <- function(model, newdata, type, unseen, threads) {
  type <- match_choice(type, c("scores", "transform"), "type")
  if (type == "transform") {
    model$required <- model$names
  }
  columns <- recode_columns(newdata, model, unseen)
  wanted <- if (type == "scores") "scores" else "transformed"
  apply_model(
    model, columns, row_labels(newdata), wanted, unseen, threads
  )[[wanted]]
}
