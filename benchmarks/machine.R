# The hardware and software that the benchmarks ran on.
source("benchmarks/common.R")
cpu <- grep("model name", readLines("/proc/cpuinfo"), value = TRUE)
memory <- as.double(gsub("\\D", "", readLines("/proc/meminfo", 1L))) / 2^20
info <- wynn::wynn_info()
peers <- c(
  "Gifi", "FactoMineR", "sparseEigen", "softImpute", "WLRMA", "flexmix"
)
peers <- Filter(has_peer, peers)
versions <- vapply(peers, utils::packageDescription, "", fields = "Version")
cat(sprintf(
  "%d cores of%s, %.0f GB. R %s. wynn %s, %s core, on %s.\nPeers: %s.\n",
  length(cpu), sub(".*:", "", cpu[1L]), memory, getRversion(), info$version,
  info$core, sub("^(\\S+ \\S+).*", "\\1", info$provider_details),
  toString(paste(peers, versions))
))
