predict.wynn_nlpca <- function(object, newdata = NULL, type = "scores",
                               unseen = "error", ..., threads = NULL) {
  reject_dots(...)
  model <- model_of(object)
  unseen <- match_choice(unseen, c("error", "missing"), "unseen")
  is_new <- !is.null(newdata)
  if (!is_new) {
    newdata <- require_rows(object, "predict() without newdata")$data
    unseen <- "missing"
  }
  predict_rows(model, newdata, type, unseen, threads, warns = is_new)
}

predict_rows <- function(model, newdata, type, unseen, threads, warns = TRUE) {
  type <- match_choice(type, c("scores", "transform"), "type")
  if (type == "transform") {
    model$required <- model$names
  }
  columns <- recode_columns(newdata, model, unseen)
  wanted <- if (type == "scores") "scores" else "transformed"
  outputs <- apply_model(
    model, columns, row_labels(newdata), wanted, unseen, threads
  )
  if (warns) {
    pass_on_warnings(outputs)
  }
  outputs[[wanted]]
}
