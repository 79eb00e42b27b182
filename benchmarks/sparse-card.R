# How often spEigen(card =) finds the best supports, by brute force on small
# real tables.
source("benchmarks/common.R")
source("benchmarks/sparse-tables.R")

leading_value <- function(s, support) {
  eigen(s[support, support], TRUE, only.values = TRUE)$values[1]
}

# The weighted variance of orthonormal vectors with these supports. All but the
# last come from free numbers, and the last is the best that they allow.
variance_on <- function(s, supports, d, free) {
  card <- nrow(supports)
  u <- matrix(0, ncol(s), ncol(supports))
  for (j in seq_len(ncol(u))) {
    rows <- supports[, j]
    earlier <- qr(u[rows, , drop = FALSE])
    if (earlier$rank >= card) {
      return(0)
    }
    basis <- qr.Q(earlier, TRUE)[, (earlier$rank + 1):card, drop = FALSE]
    within <- if (j < ncol(u)) {
      crossprod(basis, free[, j])
    } else {
      eigen(crossprod(basis, s[rows, rows] %*% basis), TRUE)$vectors[, 1]
    }
    u[rows, j] <- basis %*% within / sqrt(sum(within^2) + 1e-300)
  }
  sum(d * colSums(u * (s %*% u)))
}

best_on <- function(s, supports, d) {
  card <- nrow(supports)
  own <- apply(supports[, -ncol(supports), drop = FALSE], 2L, function(rows) {
    eigen(s[rows, rows], TRUE)$vectors[, 1] + 0.01 * seq_len(card)
  })
  loss <- function(free) -variance_on(s, supports, d, matrix(free, card))
  -stats::optim(c(own), loss, method = "BFGS")$value
}

# Whether any choice of supports beats this value. Only those need a fit whose
# bound does: j columns hold no more than their own leading eigenvalues, nor
# than the j largest on the union of their supports.
is_beaten <- function(s, q, card, value) {
  value <- value * (1 + 1e-6)
  d <- seq(1, 0.5, length.out = q)
  supports <- utils::combn(ncol(s), card)
  leading <- apply(supports, 2L, leading_value, s = s)
  choices <- as.matrix(expand.grid(rep(list(seq_along(leading)), q)))
  open <- which(matrix(leading[choices], ncol = q) %*% d > value)
  for (choice in open) {
    chosen <- supports[, choices[choice, ], drop = FALSE]
    held <- vapply(seq_len(q), function(j) {
      union <- unique(c(chosen[, 1:j]))
      values <- eigen(s[union, union], TRUE, only.values = TRUE)$values
      min(sum(values[1:j], na.rm = TRUE), sum(leading[choices[choice, 1:j]]))
    }, 0)
    if (sum(-diff(c(d, 0)) * held) > value &&
          (!anyDuplicated(c(chosen)) || best_on(s, chosen, d) > value)) {
      return(TRUE)
    }
  }
  FALSE
}

study <- function(q, cards, most_columns, kinds, tables) {
  cases <- expand.grid(
    table = names(tables), card = cards, kind = kinds,
    stringsAsFactors = FALSE
  )
  runs <- vapply(seq_len(nrow(cases)), function(k) {
    x <- tables[[cases$table[k]]]
    card <- cases$card[k]
    s <- match.fun(cases$kind[k])(x[, seq_len(min(ncol(x), most_columns))])
    if (ncol(s) < q * card) {
      return(c(NA, NA))
    }
    fit <- timed(function() wynn::spEigen(s, q, card = card), seconds = 0)
    c(!is_beaten(s, q, card, fit$value$objective), fit$seconds)
  }, double(2L))
  c(
    q = q, card = paste(unique(range(cards)), collapse = " to "),
    `most variables` = most_columns, matrices = paste(kinds, collapse = ", "),
    best = paste(sum(runs[1, ], na.rm = TRUE), "of", sum(!is.na(runs[1, ]))),
    `median ms` = figure(1000 * stats::median(runs[2, ], na.rm = TRUE), 2)
  )
}

print_table("`card` against brute force", list(
  study(1, 2:5, 16, c("cor", "cov"), real_tables),
  study(2, 2:3, 9, "cor", real_tables),
  study(2, 2:3, 6, "cov", real_tables),
  study(3, 2, 6, "cor", real_tables)
))
