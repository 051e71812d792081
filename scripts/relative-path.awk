# Part of configure: prints the path from one absolute folder to another. They need not exist.

# Puts the names along a path into `names`, without "." and "..", and returns their number.
function walk(path, names,    parts, count, n, i) {
    count = split(path, parts, "/")
    for (i = 1; i <= count; i++) {
        if (parts[i] == "..")
            n -= n > 0
        else if (parts[i] != "" && parts[i] != ".")
            names[++n] = parts[i] ""
    }
    return n + 0
}

BEGIN {
    n_from = walk(ARGV[1], from)
    n_to = walk(ARGV[2], to)
    for (shared = 0; shared < n_from && shared < n_to && from[shared + 1] == to[shared + 1];)
        shared++
    for (i = shared + 1; i <= n_from; i++)
        path = path "/.."
    for (i = shared + 1; i <= n_to; i++)
        path = path "/" to[i]
    print path == "" ? "." : substr(path, 2)
}
