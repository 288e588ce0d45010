version = 1

language "python" {
  function = "def ${name}(${params}):"
  comment  = "# ${text}"
  let      = "${name} = ${value}"
  return   = "return ${value}"

  results_function = "def ${name}(${params}):"
  results_return   = "return ${values}"
  elements_param   = "${name}"
  element          = "${name}[${index}]"

  not_equal = "${x} != ${y}"

  reserved = [<<-NAMES
    False None True and as assert async await break class continue def del elif else except finally
    for from global if import in is lambda nonlocal not or pass raise return try while with yield
  NAMES
  ]

  # Python's built-in names, and modules that are often imported beside the code.
  globals = [<<-NAMES
    abs aiter all anext any ascii bin bool breakpoint bytearray bytes callable chr classmethod compile
    complex delattr dict dir divmod enumerate eval exec exit filter float format frozenset getattr globals
    hasattr hash help hex id input int isinstance issubclass iter len list locals map max memoryview min
    next object oct open ord pow print property quit range repr reversed round set setattr slice sorted
    staticmethod str sum super tuple type vars zip \w*(Error|Exception|Warning)
    functools math np numpy os sys chassis_\w+
  NAMES
  ]

  driver {
    file = "program.py"
    run  = ["python3", "program.py"]
  }
}
