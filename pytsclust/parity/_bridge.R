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

  # What TSclust fails to get from R's own functions, asked of them directly.
  direct <- list(
    # The AR part of an ARIMA fit; its ARMA part and its seasonal part, each as an AR(50); and the
    # seasonal part with the mean taken for one more MA coefficient, as TSclust takes it.
    stats.arima = function(x, order, seasonal.order, period) {
      fit <- function(method) {
        stats::arima(x, order, list(order = seasonal.order, period = period), method = method)
      }
      found <- stats::coef(tryCatch(fit("CSS-ML"), error = function(condition) fit("ML")))
      part <- function(pattern) unname(found[grep(pattern, names(found))])
      as_ar <- function(ar, ma) {
        if (length(ar) + length(ma) == 0) return(numeric(50))
        stats::acf2AR(stats::ARMAacf(ar, ma, 50))[50, ]
      }
      list(
        ar = part("^ar"),
        plain = as_ar(part("^ar"), part("^ma")),
        seasonal = as_ar(part("^sar"), part("^sma")),
        misread = as_ar(part("^sar"), part("^sma|^intercept"))
      )
    },
    stats.ar = function(x, order.max) {
      fit <- stats::ar(x, order.max = order.max)
      if (fit$order) fit$ar else stats::ar(x, aic = FALSE, order.max = 1)$ar
    },
    base.memCompress = function(texts, type) {
      vapply(texts, function(text) length(memCompress(text, type)), 0, USE.NAMES = FALSE)
    },
    # Each series' density of B forecasts, one step ahead.
    forecast.simulate = function(x, y, models, B) {
      one <- function(series, model) {
        fit <- if (model == "ets") forecast::ets(series)
        else forecast::auto.arima(series, stepwise = FALSE, approximation = FALSE)
        forecasts <- replicate(B, stats::simulate(fit, 1, bootstrap = TRUE)[1])
        stats::density(forecasts, bw = "SJ-dpi")
      }
      f <- one(x, models[[1]])
      g <- one(y, models[[2]])
      list(bw.x = f$bw, bw.y = g$bw, dens.x = cbind(f$x, f$y), dens.y = cbind(g$x, g$y))
    }
  )

  load <- function() {
    tryCatch(
      {
        loadNamespace("TSclust")
        list(R = format(getRversion()), TSclust = unname(getNamespaceVersion("TSclust")))
      },
      error = function(condition) {
        if (nzchar(system.file(package = "TSclust"))) failure(condition)
        else list(R = format(getRversion()))
      }
    )
  }

  run <- function(name, arguments, seed) {
    # The call names its arguments: R would spend time deparsing values that stood in it.
    scope <- list2env(arguments)
    scope[[name]] <- if (name %in% names(direct)) direct[[name]]
    else getExportedValue("TSclust", name)
    call <- as.call(c(as.name(name), sapply(names(arguments), as.name, simplify = FALSE)))
    set.seed(seed, "Mersenne-Twister", "Inversion", "Rejection")
    start <- Sys.time()
    outcome <- tryCatch(list(value = eval(call, scope)), error = failure)
    c(outcome, seconds = as.numeric(Sys.time() - start, units = "secs"))
  }

  list(
    load = function() quietly(load()),
    run = function(name, arguments, seed) quietly(run(name, arguments, seed)),
    step_pattern = function(name) getExportedValue("dtw", name),
    ts = function(x, frequency) stats::ts(x, frequency = frequency),
    matrix = function(x, rows) matrix(x, nrow = rows),
    dist = function(x, size) structure(x, Size = size, class = "dist"),
    named = function(x, names) stats::setNames(x, names),
    attribute = function(x, name) attr(x, name, exact = TRUE),
    numbers = function(x) as.double(x)
  )
})
