# A GPU in its fast mode: binary32 that flushes subnormals, no jumps, and a unit of
# estimates. Emitted code is C for the chip's compiler, which has the gpu_ functions.
# Here gpu.h stands in for that compiler, and unit.py for the unit.
version = 1

target "gpu" {
  description   = "A GPU with flushed subnormals and hardware estimates"
  extends       = ["arith-fma"]
  remove        = [binary64]
  formats       = [binary32]
  flush_to_zero = true
  conditionals  = "vector"
  worker        = ["python3", "${folder}/unit.py"]

  language "c" {
    preamble = ["#include \"gpu.h\""]
    flags    = ["-I${folder}"]
    helper "fma" {} # The chip needs no flag for it.
  }

  operator "rcp" {
    approx = 1 / x
    link   = "rcp"
    emit   = "gpu_rcp(${x})"
    ulps   = 2
  }
  operator "rsqrt" {
    approx = 1 / sqrt(x)
    link   = "rsqrt"
    emit   = "gpu_rsqrt(${x})"
    ulps   = 2
  }
  operator "exp2" {
    link = "exp2"
    emit = "gpu_exp2(${x})"
    ulps = 2
  }

  # These work in fixed point, so near a zero of the function their bound is absolute.
  operator "log2" {
    link      = "log2"
    emit      = "gpu_log2(${x})"
    ulps      = 2
    abs_error = 2.4e-7
  }
  operators {
    names     = ["sin", "cos"]
    as        = "fast_${name}"
    domain    = fabs(x) <= 100
    link      = "${name}"
    emit      = "gpu_${name}(${x})"
    abs_error = 4.8e-7
  }
}

# In cycles for each warp, from the chip's manual: a simulator's speed says nothing of them.
costs "gpu" {
  if_cost         = 2
  call_cost       = 0
  variable_cost   = 0
  mispredict_cost = 0
  literal_cost    = { binary32 = 0 }
  operators = {
    "+(binary32, binary32) binary32"             = 1
    "-(binary32, binary32) binary32"             = 1
    "*(binary32, binary32) binary32"             = 1
    "fma(binary32, binary32, binary32) binary32" = 1
    "-(binary32) binary32"                       = 0.25
    "fabs(binary32) binary32"                    = 0.25
    "/(binary32, binary32) binary32"             = 16
    "sqrt(binary32) binary32"                    = 16
    "rcp(binary32) binary32"                     = 4
    "rsqrt(binary32) binary32"                   = 4
    "exp2(binary32) binary32"                    = 4
    "log2(binary32) binary32"                    = 4
    "fast_sin(binary32) binary32"                = 4
    "fast_cos(binary32) binary32"                = 4
  }
}
