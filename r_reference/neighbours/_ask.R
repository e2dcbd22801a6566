# Rscript _ask.R PACKAGE CALLS ANSWERS: evaluate a call a line, and write a line of JSON for each.
arguments <- commandArgs(trailingOnly = TRUE)
for (package in strsplit(arguments[1], ",")[[1]]) {
  suppressWarnings(suppressMessages(library(package, character.only = TRUE)))
}

part <- function(value, step) {
  if (grepl("^[0-9]+$", step)) return(value[[as.integer(step) + 1]])
  if (step == "series_id") return(attr(value@centroids, step))
  for (name in c(step, gsub("_", ".", step))) {
    if (isS4(value) && name %in% slotNames(value)) return(slot(value, name))
    if (name %in% names(value)) return(value[[name]])
  }
  quit(status = 2)  # a misspelt field must not pass for an error of the package
}

by_rows <- function(value) {
  if (is.data.frame(value)) value <- as.matrix(value)
  if (is.list(value)) return(unlist(lapply(value, by_rows)))
  if (inherits(value, "dist") || !is.matrix(value)) as.numeric(value) else c(t(unclass(value)))
}

fields <- function(result, paths) {
  if (is.atomic(result) && length(result) == 1 && is.na(result)) stop("TSdist's way to refuse")
  lapply(paths, function(path) by_rows(Reduce(part, strsplit(path, "/")[[1]], result)))
}

as_json <- function(numbers) {
  text <- sub("Inf", "Infinity", sprintf("%.13g", numbers))
  paste0("[", paste(ifelse(is.na(numbers), "NaN", text), collapse = ","), "]")
}

answer <- function(call) {
  RNGkind("Mersenne-Twister")
  tryCatch(
    paste0("[", paste(sapply(eval(str2lang(call)), as_json), collapse = ","), "]"),
    error = function(error) "null"
  )
}

versions <- sprintf('"R %s, %s %s"', getRversion(), package, packageVersion(package))
writeLines(c(versions, vapply(readLines(arguments[2]), answer, "")), arguments[3])
