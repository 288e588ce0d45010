version = 1

language "julia" {
  function = "function ${name}(${params})"
  param    = "${name}::Real"
  enter    = "${name} = ${type}(${name})" # Integers would wrap around, and other floats round differently.
  end      = "end"
  comment  = "# ${text}"

  results_function = "function ${name}(${params})"
  results_return   = "return ${values}"
  elements_param   = "${name}" # A vector or a tuple.
  element          = "${type}(${name}[${index}])"
  first_index      = "1"

  let     = "${name} = ${value}"
  return  = "return ${value}"
  if      = "if ${test}"
  else_if = "elseif ${test}"
  else    = "else"
  choose  = "${test} ? ${then} : ${otherwise}"
  select  = "ifelse(${test}, ${then}, ${otherwise})"

  truth     = "Bool"
  true      = "true"
  false     = "false"
  not       = "!${x}"
  and       = "${x} && ${y}"
  or        = "${x} || ${y}"
  not_equal = "${x} != ${y}"
  isfinite  = "isfinite(${x})"
  isinf     = "isinf(${x})"
  isnan     = "isnan(${x})"
  isnormal  = "isfinite(${x}) && abs(${x}) >= floatmin(${x})"
  signbit   = "signbit(${x})"

  format "binary64" {
    type     = "Float64"
    infinity = "Inf"
    nan      = "NaN"
  }
  format "binary32" {
    type     = "Float32"
    number   = "${mantissa}f${exponent}"
    infinity = "Inf32"
    nan      = "NaN32"
  }

  helper "fourthroot" { code = "# fourthroot needs Julia 1.10 or later." }
  helper "tanpi" { code = "# tanpi needs Julia 1.10 or later." }

  reserved = [<<-NAMES
    abstract baremodule begin break catch ccall cglobal const continue do else elseif end export false
    finally for function global if import in isa let local macro module mutable primitive public quote
    return struct true try type using where while
  NAMES
  ]

  # What Main defines, and those of Base's names that a script is likely to use.
  globals = [<<-NAMES
    Base Core Main eval include ans ARGS ENV VERSION Any Array Char Complex Dict Int\d* Matrix Nothing Number
    Pair Real Ref Set String Symbol Tuple Type Vector Float\d+ \w*(Error|Exception) nothing missing undef im pi
    all any clamp collect convert count div eps error exit factorial fill filter first flush float get getfield
    isempty last length map maximum minimum mod one ones open parse print println prod rand range read reduce
    repr rethrow run show sign size sort split stderr stdin stdout string sum throw time typeof write zero zeros
    zip eof time_ns chassis_\w+
  NAMES
  ]

  driver {
    file = "program.jl"
    run  = ["julia", "--startup-file=no", "program.jl"]
  }

  harness_arg  = "${type}(chassis_rows[chassis_at + ${index}])"
  harness_case = "@noinline chassis_case${index}(chassis_rows, chassis_at) = @inbounds Float64(${name}(${args}))"
  harness      = <<-JULIA
    ${code}
    ${cases}

    # Goes on from point `at[]`, which it keeps up to date.
    function chassis_loop(f::F, out, rows, arity, at) where F
        @inbounds for i in at[]:length(out)
            at[] = i
            out[i] = f(rows, (i - 1) * arity + 1)
        end
        at[] += 1
    end

    function chassis_pass(@nospecialize(f), out, rows, arity)
        at = Ref(1)
        while at[] <= length(out)
            try
                chassis_loop(f, out, rows, arity, at)
            catch problem
                problem isa DomainError || rethrow()
                out[at[]] = NaN
                at[] += 1
            end
        end
    end

    function chassis_main(input, output)
        while !eof(input)
            case, points, arity, repeats = Int.(read!(input, zeros(4)))
            rows, out = read!(input, zeros(points * arity)), zeros(points)
            f = getfield(Main, Symbol("chassis_case", case))
            chassis_pass(f, zeros(min(points, 1)), rows, arity) # Compiles it.
            start = time_ns()
            for _ in 1:repeats
                chassis_pass(f, out, rows, arity)
            end
            write(output, Float64(time_ns() - start), out)
            flush(output)
        end
    end

    chassis_main(stdin, stdout)
  JULIA
}
