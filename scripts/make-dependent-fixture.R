# Writes test/fixtures/dependent.json. Needs clubSandwich, BayesFactor and jsonlite.
# The map has one direction, one root and the bandwidth 0.2, so its features are the cosine and sine of x √(π/2) / 0.2.
set.seed(1)
features <- function(x) list(cos(x * sqrt(pi / 2) / 0.2), sin(x * sqrt(pi / 2) / 0.2))

# Fourteen units of very unequal size. The first eight have points in several groups.
unit <- rep(1:14, c(2, 3, 60, 5, 9, 110, 4, 17, 1, 8, 52, 6, 3, 21))
group <- ifelse(unit <= 8, sample(3, length(unit), TRUE), unit %% 3 + 1)
x <- round(runif(14)[unit] + 0.1 * group + rnorm(length(unit), sd = 0.15), 4)
two <- group <= 2
clustered <- list(
  x = x, group = group, unit = unit,
  t = sapply(features(x[two]), function(f) {
    fit <- lm(f ~ I(group[two] == 1))
    clubSandwich::coef_test(fit, vcov = "CR2", cluster = unit[two], test = "z")$tstat[2]
  }),
  wald = sapply(features(x), function(f) {
    fit <- lm(f ~ factor(group))
    contrasts <- clubSandwich::constrain_zero(2:3)
    2 * clubSandwich::Wald_test(fit, contrasts, vcov = "CR2", cluster = unit, test = "chi-sq")$Fstat
  })
)

# Nine subjects under three conditions, 12 points each.
centres <- runif(9)
replicates <- lapply(1:3, function(g) lapply(centres, function(centre) round(centre + 0.03 * g + rnorm(12, sd = 0.05), 4)))
means <- lapply(1:2, function(k) sapply(replicates, function(group) sapply(group, function(x) mean(features(x)[[k]]))))
paired <- list(
  x = replicates,
  t = sapply(means, function(m) t.test(m[, 1], m[, 2], paired = TRUE)$statistic[[1]]),
  p = sapply(means, function(m) t.test(m[, 1], m[, 2], paired = TRUE)$p.value),
  logBayesFactor = sapply(means, function(m) BayesFactor::ttestBF(m[, 1], m[, 2], paired = TRUE)@bayesFactor$bf),
  hotellingP = sapply(means, function(m) anova(lm(m[, 1] - m[, 2:3] ~ 1), test = "Hotelling-Lawley")[1, "Pr(>F)"])
)

jsonlite::write_json(list(clustered = clustered, paired = paired), "test/fixtures/dependent.json", digits = NA)
