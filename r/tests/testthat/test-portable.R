bytes <- function(fun) serialize(portable(fun), NULL, version = 2)

test_that("a function takes what it uses, and nothing else", {
  scaled <- function(by, unused) function(x) by * x
  double <- scaled(2)
  factorial <- function(n) if (n < 2) 1 else n * factorial(n - 1)
  large <- numeric(1e5)
  helpers <- list(add = function(x) x + offset)
  offset <- 1
  fun <- function(data) {
    large <- data$large
    helpers$add(double(factorial(large)))
  }
  expect_lt(length(bytes(fun)), 1e4)
  expect_equal(unserialize(bytes(fun))$fun(list(large = 4)), 49)
})

test_that("global variables go too, even one that is read and then set", {
  on.exit(rm("isobath_rate", envir = globalenv()))
  assign("isobath_rate", 0.2, globalenv())
  fun <- eval(quote(function(data) isobath_rate <- isobath_rate + 1), globalenv())
  expect_equal(portable(fun)$globals, list(isobath_rate = 0.2))
})

test_that("compiling and comments do not change the bytes, and a value does", {
  rate <- 1
  fun <- function(x) vapply(x, function(each) each * rate, 0)
  before <- bytes(fun)
  expect_identical(bytes(compiler::cmpfun(fun)), before)
  commented <- parse(text = "function(x) vapply(x, function(each) each * rate, 0) # so", keep.source = TRUE)
  expect_identical(bytes(eval(commented)), before)
  rate <- 2
  expect_false(identical(bytes(fun), before))
})

test_that("rows reach isobath whole", {
  rows <- data.frame(quantity = factor("b0"), year = NA, estimate = 1 / 3, upper = Inf, status = "a \"b\"\n\\")
  back <- jsonlite::parse_json(json_rows(rows))
  expect_identical(back, list(quantity = "b0", year = NULL, estimate = 1 / 3, upper = "Inf", status = "a \"b\" \\"))
})
