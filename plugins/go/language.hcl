version = 1

language "go" {
  preamble         = ["package formula"]
  preamble_once    = true
  strict_constants = true # Constants are exact, have no -0, and must not overflow.
  camel_case       = true
  tidy             = true

  function = "func ${name}(${params}) ${type} {"
  param    = "${name} ${type}"
  end      = "}"
  indent   = "\t"

  results_function = "func ${name}(${params}) (${types}) {"
  results_return   = "return ${values}"
  elements_param   = "${name} [${length}]${type}"
  element          = "${name}[${index}]"

  unused  = "_ = ${name}"
  let     = "${name} := ${value}"
  declare = "var ${name} ${type}"
  return  = "return ${value}"
  if      = "if ${test} {"
  else_if = "} else if ${test} {"
  else    = "} else {"
  comment = "// ${text}"

  truth     = "bool"
  true      = "true"
  false     = "false"
  not       = "!${x}"
  and       = "${x} && ${y}"
  or        = "${x} || ${y}"
  not_equal = "${x} != ${y}"

  # Only a conversion keeps a product from being fused with a sum, as it would be on arm64, even across statements.
  format "binary64" {
    type          = "float64"
    rounded       = "float64(${value})"
    number        = "${double}"
    typed_number  = "${digits}"
    infinity      = "math.Inf(1)"
    nan           = "math.NaN()"
    negative_zero = "math.Copysign(0, -1)"
    isfinite      = "math.Abs(${x}) <= math.MaxFloat64"
    isinf         = "math.IsInf(${x}, 0)"
    isnan         = "math.IsNaN(${x})"
    isnormal      = "math.Abs(${x}) >= 0x1p-1022 && !math.IsInf(${x}, 0)"
    signbit       = "math.Signbit(${x})"
    constants = {
      "math.Pi"         = 3.141592653589793
      "math.E"          = 2.718281828459045
      "math.Sqrt2"      = 1.4142135623730951
      "math.SqrtPi"     = 1.772453850905516
      "math.Ln2"        = 0.6931471805599453
      "math.Log2E"      = 1.4426950408889634
      "math.Ln10"       = 2.302585092994046
      "math.Log10E"     = 0.4342944819032518
      "math.MaxFloat64" = 1.7976931348623157e308
    }
  }
  format "binary32" {
    type          = "float32"
    rounded       = "float32(${value})"
    typed         = "float32(${value})"
    infinity      = "float32(math.Inf(1))"
    nan           = "float32(math.NaN())"
    negative_zero = "float32(math.Copysign(0, -1))"
    isfinite      = "math.Abs(float64(${x})) <= math.MaxFloat32"
    isinf         = "math.IsInf(float64(${x}), 0)"
    isnan         = "math.IsNaN(float64(${x}))"
    isnormal      = "math.Abs(float64(${x})) >= 0x1p-126 && !math.IsInf(float64(${x}), 0)"
    signbit       = "math.Signbit(float64(${x}))"
    constants = {
      "math.Pi"         = 3.141592653589793
      "math.E"          = 2.718281828459045
      "math.Sqrt2"      = 1.4142135623730951
      "math.Ln2"        = 0.6931471805599453
      "math.Log2E"      = 1.4426950408889634
      "math.MaxFloat32" = 3.4028234663852886e38
    }
  }

  helper "math" { code = "import \"math\"" }
  helper "lgamma" {
    code = "// lgamma is math.Lgamma without the sign.\nfunc lgamma(x float64) float64 {\n\ty, _ := math.Lgamma(x)\n\treturn y\n}"
  }

  reserved = [<<-NAMES
    break case chan const continue default defer else fallthrough for func go goto if import interface map
    package range return select struct switch type var
  NAMES
  ]

  # A function of one of these names would hide it from its whole package.
  globals = [<<-NAMES
    init main any byte comparable complex\d* error u?int\d* uintptr rune string nil iota append cap clear close
    copy delete imag len make max min new panic print println real recover chassis_\w+
  NAMES
  ]

  driver {
    file  = "program.go"
    build = ["go", "build", "-o", "program", "program.go"]
    run   = ["./program"]
  }

  harness_arg  = "${type}(chassis_row[${index}])"
  harness_case = <<-GO
    func(chassis_out, chassis_rows []float64) {
    	chassis_f := chassis_opaque(${name})
    	for chassis_i := range chassis_out {
    		chassis_row := (*[${arity}]float64)(chassis_rows[chassis_i*${arity}:])
    		_ = chassis_row
    		chassis_out[chassis_i] = float64(chassis_f(${args}))
    	}
    },
  GO
  harness      = <<-GO
    package main

    import (
    	chassis_io "io"
    	chassis_os "os"
    	chassis_time "time"
    	chassis_unsafe "unsafe"
    )

    ${code}

    //go:noinline
    func chassis_opaque[F any](f F) F { return f }

    var chassis_cases = []func(out, rows []float64){
    ${cases}
    }

    func chassis_bytes(values []float64) []byte {
    	return chassis_unsafe.Slice((*byte)(chassis_unsafe.Pointer(chassis_unsafe.SliceData(values))), 8*len(values))
    }

    func chassis_read(count float64) []float64 {
    	values := make([]float64, int(count))
    	if _, err := chassis_io.ReadFull(chassis_os.Stdin, chassis_bytes(values)); err != nil {
    		chassis_os.Exit(0)
    	}
    	return values
    }

    func main() {
    	for {
    		head := chassis_read(4)
    		rows, answer := chassis_read(head[1]*head[2]), make([]float64, 1+int(head[1]))
    		start := chassis_time.Now()
    		for repeats := head[3]; repeats > 0; repeats-- {
    			chassis_cases[int(head[0])](answer[1:], rows)
    		}
    		answer[0] = float64(chassis_time.Since(start))
    		chassis_os.Stdout.Write(chassis_bytes(answer))
    	}
    }
  GO
}
