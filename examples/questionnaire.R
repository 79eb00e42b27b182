library(wynn)

items <- psych::bfi[, 1:25]
fit <- princals(items, ndim = 5, rotation = "varimax")
print(fit)
print(summary(fit, cutoff = 0.3))
