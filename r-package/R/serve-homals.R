# homals() of the older package of that name on the core, with its fields and
# scaling. An error here sends the call to the package itself.

serve_older_homals <- function(data, ndim, rank, level, sets, active, eps,
                               itermax, verbose, peer, call) {
  if (length(sets) != 1L) {
    fail("it has sets of variables")
  }
  frame <- as.data.frame(require_table(data))
  each <- function(x, name) per_column(unname(x), names(frame), name)
  level <- each(level, "level")
  if (!all(level %in% c("nominal", "ordinal", "numerical", "polynomial"))) {
    fail("level is not one of its four")
  }
  active <- each(check_flags(active, "active"), "active")
  frame <- as_text_factors(frame, level != "nominal")
  ndim <- check_ndim(ndim, nrow(frame))
  rank <- each(check_numbers(rank, "rank"), "rank")
  rank <- unname(pmin(rank, ndim, vapply(frame, nlevels, 0L) - 1))
  state <- replay_homals(frame, ndim, rank, level, active, eps, itermax)
  if (verbose > 0) {
    print_trace(state$trace)
  }
  fields <- older_fields(frame, state, level, sum(active))
  structure(class = "homals", c(
    list(datname = deparse(call$data, nlines = 1L)), fields$tables,
    list(
      ndim = ndim, niter = state$evaluations, level = level,
      eigenvalues = fields$eigenvalues, loss = fields$loss, rank.vec = rank,
      active = active, dframe = frame, call = call
    )
  ))
}

replay_homals <- function(frame, ndim, rank, level, active, eps, itermax) {
  codes <- lapply(frame, `attributes<-`, NULL)
  gaps <- lapply(Filter(anyNA, codes[active]), function(x) which(is.na(x)))
  gaps <- as.integer(unlist(gaps, use.names = FALSE))
  observed <- sum(active) - tabulate(gaps, nrow(frame))
  if (any(observed == 0L)) {
    fail("some rows are missing in every active column")
  }
  sparse <- sum(observed <= sum(active) / 2)
  if (sparse > 0L) {
    warn(
      "as in the homals package, ", sparse, " row(s) that lack half their ",
      "cells or more are stretched twofold or more; drop them, or use ",
      "wynn::homals(missing = \"passive\")"
    )
  }
  # The start is the polynomials in the row number; cosines keep them apart.
  angles <- acos(seq(-1, 1, length.out = nrow(frame)))
  dimnames <- list(rownames(frame), paste0("D", seq_len(ndim)))
  state <- call_core("wynn_nlpca_fit", list(
    data = codes, replay = "homals", init = cos(angles %o% seq_len(ndim)),
    labels = unname(lapply(frame, attr, "levels")),
    method = "princals", missing = "passive", ndim = ndim, copies = rank,
    levels = ifelse(level == "ordinal", "ordinal", "nominal"), active = active,
    polynomials = (level == "numerical") + rank * (level == "polynomial"),
    eps = 2 * sum(active) / ndim * check_numbers(eps, "eps"), itmax = itermax
  ), list(scores = list(nrow(frame), ndim, dimnames)))
  if (state$converged == 0) {
    fail("the fit does not converge in itermax = ", itermax)
  }
  warn_as_served(state, itermax)
  if (-diff(utils::tail(state$trace$loss, 2L)) > 1e-3) {
    warn(
      "as in the homals package, the iteration stopped after ",
      state$evaluations, " steps, while the loss was still falling; ",
      "wynn::homals() goes on to the optimum"
    )
  }
  state$observed <- observed
  state
}

# The package's scores X have X' M X = I, where M counts each row's observed
# cells, and the signs that qr() gives.
older_fields <- function(frame, state, level, active_count) {
  last <- state$replay
  rows <- nrow(frame)
  dimensions <- colnames(state$scores)
  axes <- paste0("dim", seq_along(dimensions))
  signs <- sign(diag(qr(state$scores * sqrt(state$observed))$qr))
  scales <- signs / sqrt(rows * active_count)
  rescale <- function(x) x * rep(scales, each = nrow(x))
  columns <- unclass(frame)
  labels <- lapply(columns, attr, "levels")
  by_category <- function(tables) {
    Map(
      function(names, table) {
        observed <- rescale(table[seq_along(names), , drop = FALSE])
        `dimnames<-`(observed, list(names, dimensions))
      },
      labels, tables
    )
  }
  points <- by_category(last$category_points)
  factors <- Map(
    low_rank_factors,
    columns, points, last$quantifications, level == "nominal"
  )
  diagonal <- diag(length(axes)) == 1
  discrimination <- unlist(lapply(last$discrimination, `[`, diagonal))
  list(
    tables = list(
      catscores = points,
      scoremat = reproduced_table(frame, points, axes),
      objscores = rescale(state$scores),
      cat.centroids = by_category(last$centroids),
      ind.mat = indicator_matrix(frame),
      loadings = lapply(factors, `[[`, "loadings"),
      low.rank = lapply(factors, `[[`, "copies"),
      discrim = matrix(
        discrimination / rows / active_count, ncol(frame),
        byrow = TRUE, dimnames = list(names(frame), axes)
      )
    ),
    eigenvalues = last$stretches / active_count^2 / 2,
    loss = state$start_losses / rows / ncol(frame)
  )
}

# Category points as copies, with a sum of squares of 1, times loadings. The
# package takes those of a nominal column from svd(), signs and all.
low_rank_factors <- function(x, points, copies, is_nominal) {
  counts <- tabulate(x, nrow(points))
  rank <- ncol(copies)
  copies <- if (is_nominal) {
    La.svd(sqrt(counts) * points, rank, 0L)$u / sqrt(counts)
  } else {
    copies / sqrt(length(x))
  }
  dimnames(copies) <- list(rownames(points), seq_len(rank))
  list(copies = copies, loadings = crossprod(copies, counts * points))
}

reproduced_table <- function(frame, points, axes) {
  dimnames <- list(rownames(frame), names(frame), axes)
  lazy_array(dimnames, function() {
    unlist(use.names = FALSE, lapply(seq_along(axes), function(s) {
      Map(function(x, table) as.vector(table[, s])[x], frame, points)
    }))
  })
}

indicator_matrix <- function(frame) {
  labels <- lapply(frame, levels)
  headings <- paste0(rep(names(frame), lengths(labels)), "_", unlist(labels))
  lazy_array(list(rownames(frame), headings), function() {
    unlist(use.names = FALSE, lapply(frame, function(x) {
      as.double(as.integer(x) == rep(seq_len(nlevels(x)), each = length(x)))
    }))
  })
}

# An array whose entries are computed when they are first used.
lazy_array <- function(dimnames, compute) {
  sizes <- lengths(dimnames)
  entries <- lazy_matrix(sizes[1L], prod(sizes[-1L]), NULL, compute)
  attributes(entries) <- list(dim = sizes, dimnames = dimnames)
  entries
}
