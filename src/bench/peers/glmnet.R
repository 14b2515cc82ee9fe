# glmnet on three quarters of the rows, with a fifth of those held out to choose the penalty: its seconds, and its mean squared error on the others.
suppressMessages(library(glmnet))
read <- function(name) readBin(name, "double", file.size(name) / 8, endian = "little")

y <- read("y")
columns <- as.integer(commandArgs(TRUE)[1])
x <- sparseMatrix(read("rows"), read("columns"), x = read("values"), dims = c(length(y), columns), index1 = FALSE)
test <- seq_along(y) %% 4 == 0
training <- x[!test, ]

set.seed(1)
target <- y[!test]
held <- sample(length(target)) %% 5 == 0
fit <- function() {
  path <- glmnet(training[!held, ], target[!held], standardize = FALSE)
  best <- which.min(colMeans((predict(path, training[held, ]) - target[held])^2))
  glmnet(training, target, lambda = path$lambda[1:best], standardize = FALSE)
}
seconds <- median(replicate(5, system.time(fit())[["elapsed"]]))
model <- fit()
cat(seconds, mean((predict(model, x[test, ], s = min(model$lambda)) - y[test])^2), "\n")
