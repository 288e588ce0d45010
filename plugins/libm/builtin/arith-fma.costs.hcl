version = 1

costs "arith-fma" {
  operators = {
    "fma(binary32, binary32, binary32) binary32" = 0.2
    "fma(binary64, binary64, binary64) binary64" = 0.2
  }
}
