# Record an installed TSclust's answers to calls.R in answers/TSclust-<version>.json.
#
#   Rscript record.R            every call, from the TSclust that library() finds
#   Rscript record.R LIBRARY    the calls marked "right in <version>", from the TSclust in LIBRARY

Sys.setenv(RGL_USE_NULL = "TRUE", LANGUAGE = "en")
other_library <- commandArgs(trailingOnly = TRUE)
suppressWarnings(suppressMessages({
  library(dtw)
  library(TSclust, lib.loc = if (length(other_library)) other_library)
}))
release <- unname(getNamespaceVersion("TSclust"))
folder <- dirname(sub("^--file=", "", grep("^--file=", commandArgs(), value = TRUE)))

# The set "arma" is a data frame, or a list if lengths differ; its series are arma1, arma2, ...
read_inputs <- function(path) {
  inputs <- new.env()
  sets <- jsonlite::read_json(path)
  for (name in names(sets)) {
    series <- lapply(sets[[name]], as.numeric)
    names(series) <- paste0(name, seq_along(series))
    list2env(series, inputs)
    inputs[[name]] <- if (length(unique(lengths(series))) == 1) as.data.frame(series) else series
  }
  inputs
}

# Densities keep every 32nd row of their 512, and the whole file stays small.
numbers <- function(value) {
  if (is.list(value)) return(lapply(value, numbers))
  if (NROW(value) == 512 && NCOL(value) == 2) return(unname(value[seq(1, 512, by = 32), ]))
  as.numeric(value)
}

answer <- function(call, seed, inputs) {
  set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
  tryCatch(
    {
      capture.output(value <- suppressWarnings(suppressMessages(eval(str2lang(call), inputs))))
      list(value = if (startsWith(call, "SAX.plot")) numeric() else numbers(value))
    },
    error = function(failure) list(error = trimws(conditionMessage(failure)))
  )
}

lines <- grep("^[^#]", readLines(file.path(folder, "calls.R")), value = TRUE)
if (length(other_library)) {
  lines <- grep(paste("right in", release), lines, value = TRUE, fixed = TRUE)
}
calls <- trimws(sub("#.*", "", lines))
seeds <- as.integer(ifelse(grepl("#.*seed ", lines), sub(".*seed ([0-9]+).*", "\\1", lines), "1"))

pdf(NULL)
inputs <- read_inputs(file.path(folder, "inputs.json"))
json <- function(value) jsonlite::toJSON(value, digits = NA, auto_unbox = TRUE, na = "string")
row <- function(call, seed) paste0(json(call), ": ", json(answer(call, seed, inputs)))
rows <- mapply(row, calls, seeds)

helpers <- c("dtw", "forecast", "KernSmooth", "locpol", "longitudinalData", "pdc", "wmtsa")
versions <- c(
  list(R = as.character(getRversion()), TSclust = release),
  sapply(
    intersect(helpers, loadedNamespaces()), function(name) unname(getNamespaceVersion(name)),
    simplify = FALSE
  )
)
exports <- sapply(
  sort(getNamespaceExports("TSclust"), method = "radix"), function(name) I(formalArgs(name)),
  simplify = FALSE
)
writeLines(
  c(
    paste0('{"versions": ', json(versions), ","),
    paste0('"exports": ', json(exports), ","),
    '"answers": {', paste(rows, collapse = ",\n"), "}}"
  ),
  file.path(folder, "answers", paste0("TSclust-", release, ".json"))
)
