test_that("each system has its own names for libwynn and R's BLAS", {
  expect_identical(
    vapply(c("Linux", "Windows", "Darwin"), wynn:::library_name, ""),
    c(Linux = "libwynn.so", Windows = "libwynn.dll", Darwin = "libwynn.dylib")
  )
  expect_identical(wynn:::host_blas("Linux", "wynn.so"), "wynn.so")
  expect_match(
    wynn:::host_blas("Windows", "wynn.dll", "/R/bin/x64"),
    "x64.Rblas[.]dll;.*x64.Rlapack[.]dll$"
  )
})
