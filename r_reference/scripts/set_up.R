# The data that the lines name, and the form in which a value is compared.

set_up <- function(seed) {
  set.seed(seed)
  n <- 8 + seed %% 5
  F <- data.frame(sapply(1:n, function(i) 50 + cumsum(rnorm(32))))
  names(F) <- letters[1:n]
  M <- t(F)
  d <- dist(M)
  X <- ts(F, start = c(2001, 2), frequency = 4)
  x <- X[, 1]
  G <- matrix(sample(4, 60, replace = TRUE) - 1, 20) # full of ties
  L <- matrix(rnorm(330) + 3 * sample(2, 330, replace = TRUE), 110) # larger than clara's samples
  N <- M[, 1:6]
  N[1, 2] <- N[2, 2] <- N[3, 5] <- NA
  environment()
}

describe <- function(value) {
  kind <- if (is.data.frame(value)) "frame" else if (inherits(value, "dist")) "dist" else
    if (is.ts(value)) "ts" else "array"
  if (kind == "frame") value <- as.matrix(value)
  square <- kind != "dist" && length(dim(value)) == 2
  names <- if (kind == "dist") list(labels(value)) else
    if (square) list(rownames(value), colnames(value)) else list(names(value))
  list(
    kind = kind,
    shape = if (square) dim(value) else length(value),
    names = lapply(names, as.character),
    times = if (kind == "ts") tsp(value)[c(1, 3)] else numeric(),
    values = if (is.character(value)) c(unname(value)) else as.numeric(value)
  )
}

# Write, as JSON, the value of each line after set_up(seed).
answer <- function(lines, seed) {
  library(cluster)
  pdf(NULL)
  on.exit(dev.off())
  texts <- function(x) paste0("[", paste(encodeString(x, quote = '"'), collapse = ","), "]")
  numbers <- function(x) {
    paste0("[", paste(ifelse(is.finite(x), sprintf("%.13g", x), "NaN"), collapse = ","), "]")
  }
  for (line in lines) {
    value <- tryCatch(
      suppressWarnings(eval(parse(text = line), set_up(seed))),
      error = function(e) stop(line, ": ", conditionMessage(e))
    )
    found <- describe(value)
    cat(sprintf(
      '{"line":%s,"kind":"%s","shape":%s,"names":[%s],"times":%s,"values":%s}\n',
      encodeString(line, quote = '"'), found$kind, numbers(found$shape),
      paste(sapply(found$names, texts), collapse = ","), numbers(found$times),
      if (is.character(found$values)) texts(found$values) else numbers(found$values)
    ))
  }
}
