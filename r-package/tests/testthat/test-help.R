test_that("the examples on the help pages run", {
  grDevices::pdf(NULL)
  on.exit(grDevices::dev.off())
  for (page in tools::Rd_db("wynn")) {
    script <- tempfile(fileext = ".R")
    tools::Rd2ex(page, script)
    expect_error(capture.output(source(script, new.env())), NA)
  }
})
