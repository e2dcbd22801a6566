# The R side of pytsclust.parity. Its value is a list of functions; it defines nothing globally.
local({
  # Evaluate `code` so that the session neither shows it nor remembers it.
  quietly <- function(code) {
    seed <- get0(".Random.seed", globalenv(), inherits = FALSE)
    kinds <- RNGkind()
    language <- Sys.getenv("LANGUAGE", NA)
    # CDM and NCD compress the values as R writes them.
    settings <- options(scipen = 0, OutDec = ".", warn = 0)
    messages <- getConnection(sink.number(type = "message"))
    device <- grDevices::dev.cur()
    nowhere <- file(nullfile(), "w")
    grDevices::pdf(NULL)
    own_device <- grDevices::dev.cur()
    on.exit({
      sink(if (as.integer(messages) != 2) messages, type = "message")
      sink()
      close(nowhere)
      grDevices::dev.off(own_device)
      if (device > 1) grDevices::dev.set(device)
      options(settings)
      speak(language)
      suppressWarnings(RNGkind(kinds[1], kinds[2], kinds[3]))
      if (is.null(seed)) rm(".Random.seed", envir = globalenv())
      else assign(".Random.seed", seed, globalenv())
    })
    sink(nowhere)
    sink(nowhere, type = "message")
    speak("en") # known differences are recognised by R's messages
    suppressWarnings(suppressMessages(code))
  }

  speak <- function(language) {
    if (is.na(language)) Sys.unsetenv("LANGUAGE") else Sys.setenv(LANGUAGE = language)
    if (getRversion() >= "4.2") bindtextdomain(NULL)
  }

  failure <- function(condition) list(error = conditionMessage(condition))

  list(
    load = function() quietly(tryCatch(
      {
        loadNamespace("TSclust")
        list(R = format(getRversion()), TSclust = unname(getNamespaceVersion("TSclust")))
      },
      error = function(condition) {
        if (nzchar(system.file(package = "TSclust"))) failure(condition)
        else list(R = format(getRversion()))
      }
    )),

    run = function(name, arguments, seed) quietly({
      # The call names its arguments: R would spend time deparsing values that stood in it.
      scope <- list2env(arguments)
      scope[[name]] <- getExportedValue("TSclust", name)
      call <- as.call(c(as.name(name), sapply(names(arguments), as.name, simplify = FALSE)))
      set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
      start <- Sys.time()
      outcome <- tryCatch(list(value = eval(call, scope)), error = failure)
      c(outcome, seconds = as.numeric(Sys.time() - start, units = "secs"))
    }),

    step_pattern = function(name) getExportedValue("dtw", name),
    ts = function(x, frequency) stats::ts(x, frequency = frequency),
    matrix = function(x, rows) matrix(x, nrow = rows),
    dist = function(x, size) structure(x, Size = size, class = "dist"),
    named = function(x, names) stats::setNames(x, names),
    attribute = function(x, name) attr(x, name, exact = TRUE),
    numbers = function(x) as.double(x)
  )
})
