# The timings behind from_r.py, in seconds. Every contender estimates rho and beta too.

file <- commandArgs(trailingOnly = TRUE)
x <- readBin(file, "double", file.size(file) / 8)

vectorised <- function(x) {
  logs <- log(sort(x / max(x), decreasing = TRUE))
  n <- length(x)
  k <- seq_len(n - 1)
  hill <- cumsum(logs)[k] / k - logs[k + 1]

  high <- floor(n^0.995):floor(n^0.999)
  u <- logs[high + 1]
  s1 <- hill[high] + u
  s2 <- cumsum(logs * logs)[high] / high
  s3 <- cumsum(logs * logs * logs)[high] / high
  m1 <- hill[high]
  m2 <- sqrt((s2 - 2 * u * s1 + u * u) / 2)
  m3 <- ((s3 - 3 * u * s2 + 3 * u * u * s1 - u * u * u) / 6)^(1 / 3)
  rhos <- lapply(list(log(m1 / m2) / log(m2 / m3), (m1 - m2) / (m2 - m3)), function(t) {
    -abs(3 * (t - 1) / (t - 3))
  })
  steadier <- which.min(vapply(rhos, function(rho) sum((rho - median(rho))^2), 0))
  rho <- rhos[[steadier]][length(high)]

  decay <- (k / n)^-rho
  i <- seq_len(max(high))
  w <- decay[i]
  spacings <- i * (logs[i] - logs[i + 1])
  beta <- (mean(w) * sum(spacings) - sum(w * spacings)) /
    (mean(w) * sum(w * spacings) - sum(w * w * spacings))
  hill * (1 - beta * decay / (1 - rho))
}

contenders <- list(function(x) tailcore::tail_path(x, "corrected_hill")$gamma, vectorised)
if (requireNamespace("evt0", quietly = TRUE)) {
  contenders <- c(contenders, function(x) evt0::mop(x, seq_len(length(x) - 1), 0, "RBMOP")$EVI)
}

seconds <- function(work) {
  gc()
  start <- Sys.time()
  work(x)
  as.double(Sys.time() - start, units = "secs")
}

first <- seconds(contenders[[1]])
for (work in contenders) stopifnot(max(abs(work(x) - contenders[[1]](x))) < 1e-6)
cat(first, vapply(contenders, function(work) min(replicate(7, seconds(work))), 0))
