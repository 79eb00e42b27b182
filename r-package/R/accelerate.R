# Puts wynn behind the functions of Gifi and of the older homals package.

# For each package, its functions and what serves them.
servers <- function() {
  list(
    Gifi = list(princals = serve_princals, homals = serve_homals),
    homals = list(homals = serve_older_homals)
  )
}

acceleration <- new.env()
acceleration$is_on <- FALSE

accelerate_gifi <- function(enable = TRUE) {
  enable <- check_flag(enable, "enable")
  was_on <- acceleration$is_on
  installed <- Filter(
    function(package) nzchar(system.file(package = package)), names(servers())
  )
  if (enable && length(installed) == 0L) {
    fail(
      "neither Gifi nor homals is installed; install one, or use wynn's own ",
      "princals() and homals()"
    )
  }
  acceleration$is_on <- enable
  set_hooks(enable)
  swap_functions()
  if (enable != was_on) {
    announce(installed, enable)
  }
  invisible(was_on)
}

announce <- function(packages, enable) {
  served <- unlist(lapply(packages, function(package) {
    paste0(package, "::", names(servers()[[package]]))
  }))
  if (enable) {
    message(
      "wynn now runs ", toString(served), "; accelerate_gifi(FALSE) undoes this"
    )
  } else {
    message("wynn no longer runs ", toString(served))
  }
}

# Nothing is loaded here: each of the two packages replaces the other's methods
# for the class "homals". So a package is served when the user loads it.
set_hooks <- function(enable) {
  events <- c(
    vapply(names(servers()), packageEvent, "", event = "onLoad"),
    vapply(c(names(servers()), "wynn"), packageEvent, "", event = "attach")
  )
  for (event in events) {
    is_other <- function(hook) !identical(hook, swap_functions)
    hooks <- c(Filter(is_other, getHook(event)), if (enable) swap_functions)
    setHook(event, hooks, "replace")
  }
}

# Brings every binding of the served functions in line with acceleration$is_on.
swap_functions <- function(...) {
  for (package in intersect(names(servers()), loadedNamespaces())) {
    lapply(names(servers()[[package]]), swap_function, package)
  }
  unmask_functions()
}

swap_function <- function(name, package) {
  current <- asNamespace(package)[[name]]
  original <- attr(current, "original")
  if (!is.function(current) || acceleration$is_on != is.null(original)) {
    return()
  }
  wanted <- if (is.null(original)) {
    served_function(current, package, name)
  } else {
    original
  }
  imports <- lapply(setdiff(loadedNamespaces(), "base"), function(importer) {
    parent.env(asNamespace(importer))
  })
  attached <- lapply(grep("^package:", search(), value = TRUE), as.environment)
  for (holder in c(asNamespace(package), attached, imports)) {
    if (identical(holder[[name]], current)) rebind(holder, name, wanted)
  }
}

rebind <- function(holder, name, value) {
  if (bindingIsLocked(name, holder)) {
    get("unlockBinding")(name, holder)
    on.exit(lockBinding(name, holder))
  }
  assign(name, value, envir = holder)
}

# library(wynn) after library(Gifi) would hide the functions just served.
unmask_functions <- function() {
  if (!"package:wynn" %in% search()) {
    return()
  }
  attached <- intersect(search(), paste0("package:", names(servers())))
  for (name in c("princals", "homals")) {
    found <- lapply(attached, function(entry) as.environment(entry)[[name]])
    own <- asNamespace("wynn")[[name]]
    wanted <- c(if (acceleration$is_on) unlist(found), own)[[1L]]
    rebind(as.environment("package:wynn"), name, wanted)
  }
}

# A function with the original's arguments and defaults.
served_function <- function(original, package, name) {
  peer <- list2env(list(original = original, package = package, name = name))
  served <- function() NULL
  formals(served) <- formals(original)
  body(served) <- quote(run_on_wynn(environment(), match.call()))
  environment(served) <- list2env(
    list(run_on_wynn = function(frame, call) serve_call(peer, frame, call)),
    parent = environment(original)
  )
  structure(served, original = original)
}

# `frame` holds the arguments of `call`. Each is evaluated once, whoever fits.
serve_call <- function(peer, frame, call) {
  defaults <- formals(peer$original)
  is_given <- vapply(names(defaults), function(name) {
    !eval(as.call(list(base::missing, as.name(name))), frame)
  }, NA)
  given <- names(defaults)[is_given]
  with_default <- names(defaults)[as.character(defaults) != ""]
  arguments <- mget(setdiff(union(given, with_default), "..."), frame)

  serve <- servers()[[peer$package]][[peer$name]]
  fit <- if (acceleration$is_on) {
    attempt(peer, function() {
      unknown <- setdiff(given, names(formals(serve)))
      if (length(unknown) > 0L) {
        fail("wynn does not know its argument ", quoted(unknown))
      }
      known <- arguments[intersect(names(arguments), names(formals(serve)))]
      do.call(serve, c(known, list(peer = peer, call = call)), quote = TRUE)
    })
  }
  if (is.null(fit)) {
    frame[[peer$name]] <- peer$original
    passed <- stats::setNames(lapply(given, as.name), given)
    fit <- eval(as.call(c(as.name(peer$name), passed)), frame)
    if (is.list(fit) && "call" %in% names(fit)) fit$call <- call
  }
  fit
}

# The fit with its warnings; or NULL, with a message and without them.
attempt <- function(peer, run) {
  warnings <- list()
  keep <- function(warning) {
    warnings[[length(warnings) + 1L]] <<- warning
    invokeRestart("muffleWarning")
  }
  fit <- tryCatch(withCallingHandlers(run(), warning = keep), error = identity)
  if (inherits(fit, "error")) {
    message(
      "wynn leaves this call to ", peer$package, "::", peer$name, ": ",
      conditionMessage(fit)
    )
    return(NULL)
  }
  lapply(warnings, warning)
  fit
}
