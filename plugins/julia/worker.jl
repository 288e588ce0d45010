# Evaluates the operators of the target julia. docs/workers.md gives the protocol.

const RAISED = reinterpret(Float64, 0x7ff8_0bad_0000_0000)
const TYPES = Dict("binary64" => Float64, "binary32" => Float32)

# A DomainError takes thousands of times as long as a call, and half of all
# points can cause one. These say where one is certain; any other is caught.
const THROWS = Dict(name => test for (names, test) in [
    "sqrt fourthroot log log2 log10" => :(x < 0),
    "log1p" => :(x < -1),
    "sin cos sincos tan sec csc cot sind cosd tand sinpi cospi tanpi" => :(isinf(x)),
    "asin acos atanh asind acosd" => :(abs(x) > 1),
    "asec acsc acoth" => :(abs(inv(x)) > 1),
    "acosh" => :(x < 1),
    "asech" => :(inv(x) < 1),
    "^" => :(-Inf < x < 0 && isfinite(y) && !isinteger(y)),
] for name in split(names))

# Compiles a loop over columns. It goes on from point `at[]`, which it keeps up to date.
function compile(link, code, types)
    scope = Module()
    include_string(scope, code)
    names = [:x, :y, :z, :a, :b, :c, :d, :e][1:length(types)]
    loads = [:($(names[k]) = $(types[k])(columns[i, $k])) for k in 1:length(types)]
    Core.eval(scope, :(function (out, columns, at)
        @inbounds for i in at[]:length(out)
            at[] = i
            $(loads...)
            out[i] = $(get(THROWS, link, false)) ? $RAISED : Float64(chassis_operator($(names...)))
        end
    end))
end

function evaluate(@nospecialize(loop), out, columns)
    at = Ref(1)
    while true
        try
            return Base.invokelatest(loop, out, columns, at)
        catch problem
            problem isa DomainError || rethrow()
            out[at[]] = RAISED
            at[] += 1
        end
    end
end

function serve(input, output)
    sources, loops = Dict{Int,Any}(), Dict{Int,Any}()
    write(output, "chassis-worker 1\n")
    while true
        bytesavailable(input) == 0 && flush(output) # While requests keep coming, answers can wait.
        words = split(readline(input))
        isempty(words) && return
        key, first, second = parse(Int, words[2]), parse(Int, words[3]), parse(Int, words[4])
        if words[1] == "link"
            link, code = (String(read!(input, Vector{UInt8}(undef, size))) for size in (first, second))
            sources[key] = Any[link, code, DataType[TYPES[format] for format in words[6:end]]]
            write(output, isdefined(Base, Symbol(link)) ? "ok\n" : "unsupported\n")
            continue
        end
        columns = read!(input, Matrix{Float64}(undef, first, length(sources[key][3])::Int))
        haskey(loops, key) || (loops[key] = compile(sources[key]...))
        out, start = Vector{Float64}(undef, first), time_ns()
        for _ in 1:second
            evaluate(loops[key], out, columns)
        end
        write(output, "ok $(time_ns() - start)\n")
        write(output, out)
    end
end

# Plain files are much quicker than the event loop behind stdin and stdout. That
# loop has set O_NONBLOCK, though, with which a plain file sleeps for 5 ms at a time.
const F_SETFL = 4
function blocking(fd)
    ccall(:fcntl, Cint, (Cint, Cint, Cint...), fd, F_SETFL, 0)
    return fdio(fd)
end

serve(blocking(0), blocking(1))
