# Time gnm and forecast on the files in a folder. Called by benchmarks/against_peers.py.
suppressMessages({library(gnm); library(forecast)})
setwd(commandArgs(TRUE)[1])
set.seed(1)
clock <- function() proc.time()[["elapsed"]]

cells <- read.csv("cells.csv")
cells$age <- factor(cells$age)
cells$year <- factor(cells$year)
refit <- function(counts, start) {
  cells$counts <- counts
  gnm(counts ~ -1 + offset(log(people)) + age + Mult(age, year),
      family = poisson, data = cells, start = start, verbose = FALSE)
}
fit <- refit(cells$cases, NULL)
start <- coef(fit)
refits <- 500
began <- clock()
corner <- replicate(refits, log(fitted(refit(rpois(nrow(cells), cells$cases), start))[1]))
write.csv(data.frame(seconds = (clock() - began) / refits, deviance = deviance(fit), spread = sd(corner)),
          "gnm.csv")

series <- read.csv("series.csv")
searches <- lapply(split(series, series$number), function(rows) {
  began <- clock()
  model <- tbats(ts(rows$y, frequency = rows$period[1]), use.parallel = FALSE)
  data.frame(seconds = clock() - began, aic = model$AIC, next_value = forecast(model, h = 1)$mean[1])
})
write.csv(do.call(rbind, searches), "forecast.csv")
