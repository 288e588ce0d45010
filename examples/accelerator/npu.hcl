# An imaginary accelerator. It stores bfloat16 and computes in binary32, has no
# jumps, and is programmed in a language of its own. Costs are in cycles.
version = 1

target "npu" {
  description  = "An example accelerator with bfloat16 products"
  formats      = [binary32]
  conditionals = "vector"
  if_cost      = 2
  literal_cost = { binary32 = 0, bfloat16 = 0 }

  operators {
    names = { "+" = "add", "-" = "sub", "*" = "mul", fma = "fma" }
    link  = name
    ieee  = true
    cost  = 4
  }
  operators {
    names = { neg = "neg", fabs = "abs" }
    link  = name
    ieee  = true
    cost  = 1
  }
  operator "/" {
    link = "div"
    ieee = true
    cost = 32
  }
  operator "cast" {
    args    = { x = bfloat16 }
    returns = binary32
    link    = "widen"
    ieee    = true
    cost    = 1
  }
  operator "cast" {
    args    = { x = binary32 }
    returns = bfloat16
    link    = "narrow"
    ieee    = true
    cost    = 1
  }

  # The product of two bfloat16 numbers, alone and added to a binary32 sum.
  operator "prod" {
    args    = { a = bfloat16, b = bfloat16 }
    returns = binary32
    approx  = a * b
    link    = "prod"
    cost    = 1
  }
  operator "mac" {
    args    = { a = bfloat16, b = bfloat16, sum = binary32 }
    returns = binary32
    approx  = a * b + sum
    link    = "mac"
    cost    = 1
  }

  # Estimates, good to about 13 and 12 bits.
  operator "exp2_est" {
    approx = exp2(x)
    link   = "exp2_est"
    ulps   = 2048
    cost   = 4
  }
  operator "rcp_est" {
    approx = 1 / x
    link   = "rcp_est"
    ulps   = 4096
    cost   = 4
  }

  language "npu" {
    function = "kernel ${name}(${params}) -> ${type}"
    param    = "${name}: ${type}"
    let      = "let ${name} = ${value}"
    return   = "ret ${value}"
    end      = "end"
    indent   = "  "
    comment  = "// ${text}"
    reserved = ["kernel let ret end call"]

    infinity = "inf"
    nan      = "nan"
    format "binary32" {
      type     = "f32"
      constant = "f32(${value})"
    }
    format "bfloat16" {
      type     = "bf16"
      constant = "bf16(${value})"
    }

    select        = "select(${test}, ${then}, ${otherwise})"
    true          = "f32(1)"
    false         = "f32(0)"
    not           = "not(${x})"
    and           = "and(${x}, ${y})"
    or            = "or(${x}, ${y})"
    less          = "lt(${x}, ${y})"
    less_equal    = "le(${x}, ${y})"
    greater       = "lt(${y}, ${x})"
    greater_equal = "le(${y}, ${x})"
    equal         = "eq(${x}, ${y})"
    not_equal     = "not(eq(${x}, ${y}))"
    isnan         = "not(eq(${x}, ${x}))"
    isinf         = "eq(abs(${x}), f32(inf))"
    isfinite      = "lt(abs(${x}), f32(inf))"
    isnormal      = "and(le(f32(1.1754944e-38), abs(${x})), lt(abs(${x}), f32(inf)))"
    signbit       = "or(lt(${x}, f32(0)), lt(div(f32(1), ${x}), f32(0)))"

    # The simulator serves the kernels of a file in order, so it needs no wrapper.
    harness = code
    driver {
      file = "program.npu"
      run  = [self, "run", "program.npu"]
    }
  }
}
