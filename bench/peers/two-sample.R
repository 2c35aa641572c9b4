# Times one two-sample test on the two halves of a file of x then y as doubles. Prints seconds.
args <- commandArgs(trailingOnly = TRUE)
n <- as.integer(args[2])
points <- matrix(readBin(args[1], "double", 2 * n), ncol = 2)
first <- seq_len(n / 2)
invisible(loadNamespace(args[3]))
run <- switch(args[3],
  ks = function() ks::kde.test(points[first, ], points[-first, ]),
  spatstat.explore = function() {
    pattern <- spatstat.geom::ppp(points[, 1], points[, 2], marks = factor(seq_len(n) %in% first))
    spatstat.explore::scan.test(pattern, r = c(0.05, 0.1, 0.2), method = "binomial", nsim = 19, verbose = FALSE)
  },
  energy = function() energy::eqdist.etest(points, sizes = c(n / 2, n / 2), R = 199)
)
cat(system.time(run())[["elapsed"]], "\n")
