# Writes the R files that the tests of the reader read. Run it in this folder.
a <- c(1.5, 2.5, 4, 8)
b <- c(3L, NA, 1L, 0L)
days <- as.Date("2024-01-30") + 0:3
frame <- data.frame(day = days, a = a, b = b)
columns <- cbind(a = a, b = b)

saveRDS(frame, "frame.rds")
saveRDS(rbind(a = a, b = b), "matrix.rds", compress = "bzip2")
saveRDS(ts(columns, start = c(2023, 11), frequency = 12), "mts.rds", compress = "xz")
saveRDS(list(a = ts(a), b = b), "list.rds", compress = FALSE)
saveRDS(structure(columns, index = days, class = "zoo"), "zoo.rds", version = 2)
seconds <- as.numeric(as.POSIXct(days))
saveRDS(structure(columns, index = seconds, class = c("xts", "zoo")), "xts.rds")
long <- data.frame(id = factor(rep(c("a", "b"), each = 4)), at = as.POSIXct(days), v = c(a, b))
saveRDS(structure(long, class = c("tbl_df", "tbl", "data.frame")), "long.rds")
saveRDS(frame[c(4, 2, 3, 1), ], "shuffled.rds")
saveRDS(list(a = 1:2e8, b = 1:2e8), "compact.rds")
saveRDS("text", "text.rds")

note <- "not a table"
save(frame, note, file = "one.RData")
save(a, b, file = "vectors.RData")
save(frame, long, file = "two.RData")
if (getRversion() >= "4.5") {
  saveRDS(data.frame(a = c(1, 2, 4), b = c(3, 5, 9)), "zstd.rds", compress = "zstd")
}
