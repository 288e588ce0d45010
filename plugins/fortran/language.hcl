version = 1

language "fortran" {
  ignores_case     = true
  single_exit      = true
  strict_constants = true # A constant expression that overflows is an error.
  line_length      = 120  # The standard's limit is 132.
  continuation     = " &"

  # A compiler may compute anything that is mathematically equal, but must respect parentheses.
  parenthesize = true
  rounded      = "(${value})"

  module = <<-FORTRAN
    module ${name}_m
      ${helpers}
      implicit none
      private
      public :: ${name}

    contains

      ${code}

    end module ${name}_m
  FORTRAN

  function       = "elemental ${type} function ${name}(${params})"
  declare_params = "${type}, intent(in) :: ${params}"
  declare_locals = "${type} :: ${names}"
  end_function   = "end function ${name}"
  indent         = "  "
  comment        = "! ${text}"

  results_function  = "pure function ${name}(${params})\n  ${type} :: ${name}(${length})"
  results_return    = "${name} = [${values}]"
  elements_function = "pure ${type} function ${name}(${params})"
  elements_param    = "${name}(${length})"
  element           = "${name}(${index})"
  first_index       = "1"

  unused  = "associate (unused => ${name}); end associate"
  let     = "${name} = ${value}"
  return  = "${name} = ${value}"
  if      = "if (${test}) then"
  else_if = "else if (${test}) then"
  else    = "else"
  end     = "end if"

  truth     = "logical"
  true      = ".true."
  false     = ".false."
  not       = ".not. ${x}"
  and       = "${x} .and. ${y}"
  or        = "${x} .or. ${y}"
  not_equal = "${x} /= ${y}"
  isfinite  = "ieee_is_finite(${x})"
  isinf     = "abs(${x}) > huge(${x})"
  isnan     = "ieee_is_nan(${x})"
  isnormal  = "abs(${x}) >= tiny(${x}) .and. abs(${x}) <= huge(${x})"

  format "binary64" {
    type        = "real(dp)"
    number      = "${digits}_dp"
    infinity    = "ieee_value(1.0_dp, ieee_positive_inf)"
    nan         = "ieee_value(1.0_dp, ieee_quiet_nan)"
    signbit     = "sign(1.0_dp, ${x}) < 0.0_dp"
    harness_arg = "chassis_rows(chassis_at + ${index})"

    constants = { "huge(1.0_dp)" = 1.7976931348623157e308, "tiny(1.0_dp)" = 2.2250738585072014e-308 }
  }
  format "binary32" {
    type        = "real(sp)"
    number      = "${digits}_sp"
    infinity    = "ieee_value(1.0_sp, ieee_positive_inf)"
    nan         = "ieee_value(1.0_sp, ieee_quiet_nan)"
    signbit     = "sign(1.0_sp, ${x}) < 0.0_sp"
    harness_arg = "real(chassis_rows(chassis_at + ${index}))"

    # The shortest digits of the least number are below it, which gfortran takes for an underflow.
    constants = { "huge(1.0_sp)" = 3.4028235e38, "tiny(1.0_sp)" = 1.17549435e-38, "1.4013e-45_sp" = 1.4e-45 }
  }

  helper "dp" { code = "use, intrinsic :: iso_fortran_env, only: dp => real64" }
  helper "sp" { code = "use, intrinsic :: iso_fortran_env, only: sp => real32" }
  helper "ieee_value" {
    also = ["ieee_is_finite", "ieee_is_nan"]
    code = "use, intrinsic :: ieee_arithmetic"
  }

  reserved = ["ieee_\\w+ iso_fortran_env real32 real64"]

  # gfortran warns of a function with the name of one of its intrinsics.
  globals = [<<-NAMES
    chassis_\w+ [acdz]?abs achar d?acosh? adjust[lr] aimag all allocated alog alog10 amax[01] amin[01] amod any d?asinh? associated
    d?atanh? d?atan2 atomic_\w+ bessel_\w+ b[gl][et] bit_size btest ccos ceiling cexp char clog cmplx command_argument_count conjg
    count cpu_time cshift csin csqrt date_and_time dble dcosh? ddim dexp digits dint dlog dlog10 dmax1 dmin1 dmod dnint
    dot_product dprod dshift[lr] dsign dsinh? dsqrt dtanh? eoshift epsilon execute_command_line exponent extends_type_of findloc
    float floor fraction get_command\w* get_environment_variable iabs iachar iall iand iany ibclr ibits ibset ichar idim idint
    idnint ieor ifix image_index index int ior iparity is_contiguous is_iostat_\w+ ishftc? isign kind [lu]bound [lu]cobound leadz
    len len_trim l[gl][et] mask[lr] matmul max[01] min[01] (max|min)(exponent|loc|val) merge_bits modulo move_alloc mvbits nearest
    new_line nint norm2 not null num_images pack parity popcnt poppar precision present product radix random_(number|seed) range
    repeat reshape rrspacing same_type_as scale scan selected_\w+_kind set_exponent shape shift[alr] size sngl spacing spread
    storage_size sum system_clock this_image trailz transfer transpose trim unpack verify
  NAMES
  ]

  driver {
    file  = "program.f90"
    build = ["gfortran", "-O2", "-fno-inline", "-ffree-line-length-none", "-o", "program", "program.f90"]
    run   = ["./program"]
  }

  harness_case = <<-FORTRAN
    case (${index})
      block
        use ${name}_m
        do chassis_i = 1, chassis_points
          chassis_at = (chassis_i - 1) * ${arity} + 1
          chassis_answer(chassis_i) = dble(${name}(${args}))
        end do
      end block
  FORTRAN
  harness      = <<-FORTRAN
    ${code}

    subroutine chassis_pass(chassis_case, chassis_points, chassis_rows, chassis_answer)
      implicit none
      integer :: chassis_case, chassis_points, chassis_i, chassis_at
      double precision :: chassis_rows(*), chassis_answer(0:*)
      select case (chassis_case)
    ${cases}
      end select
    end subroutine

    ! Fortran's own streams cannot be opened on standard input, so this goes through C.
    program chassis_main
      use, intrinsic :: iso_c_binding
      implicit none
      abstract interface
        integer(c_size_t) function chassis_transfer(file, place, bytes) bind(c)
          import
          integer(c_int), value :: file
          integer(c_intptr_t), value :: place
          integer(c_size_t), value :: bytes
        end function
      end interface
      procedure(chassis_transfer), bind(c, name="read") :: chassis_read
      procedure(chassis_transfer), bind(c, name="write") :: chassis_write
      real(c_double) :: head(4)
      real(c_double), allocatable :: rows(:), answer(:)
      integer(c_int64_t) :: start, finish, rate
      integer :: turn
      do
        call move(0, head)
        allocate (rows(int(head(2) * head(3))), answer(0:int(head(2))))
        call move(0, rows)
        call system_clock(start, rate)
        do turn = 1, int(head(4))
          call chassis_pass(int(head(1)), int(head(2)), rows, answer)
        end do
        call system_clock(finish)
        answer(0) = real(finish - start, c_double) * 1d9 / real(rate, c_double)
        call move(1, answer)
        deallocate (rows, answer)
      end do
    contains
      subroutine move(file, values)
        integer :: file
        real(c_double), contiguous, target, volatile :: values(:)
        integer(c_size_t) :: done, bytes, moved
        integer(c_intptr_t) :: place
        done = 0
        bytes = 8 * size(values, kind=c_size_t)
        do while (done < bytes)
          place = transfer(c_loc(values), place) + done
          if (file == 0) then
            moved = chassis_read(file, place, bytes - done)
          else
            moved = chassis_write(file, place, bytes - done)
          end if
          if (moved <= 0) stop
          done = done + moved
        end do
      end subroutine
    end program
  FORTRAN
}
