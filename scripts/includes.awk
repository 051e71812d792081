# Part of ./dev lint: checks that includes point downward, as docs/architecture.md has the layers.

BEGIN {
    n = split("base event tensor registry settings engine histogram template run io", names, " ")
    for (i = 1; i <= n; i++)
        layer[names[i]] = i
    # These two stand side by side, and neither uses the other.
    layer["tensor"] = layer["event"]
    # The run's struct and its log lie below the settings, though the rest of run/ is above.
    split("run.h switches.h log.h log.c intern.c", low, " ")
    for (i in low)
        below_settings["run/" low[i]] = 1
}

function folder_of(path) {
    sub("/.*", "", path)
    return path
}

function layer_of(path) {
    return path in below_settings ? layer["settings"] - 0.5 : layer[folder_of(path)]
}

function refuse(reason) {
    printf "%s:%d: error: %s\n", FILENAME, FNR, reason
    failed = 1
}

function check_core(own, wanted) {
    if (!(folder_of(own) in layer))
        refuse("core/" folder_of(own) "/ has no layer in scripts/includes.awk")
    else if (!(folder_of(wanted) in layer) || wanted ~ /\.\./)
        refuse("name " wanted " by its path in core/")
    else if (layer_of(wanted) > layer_of(own) ||
             (layer_of(wanted) == layer_of(own) && folder_of(wanted) != folder_of(own)))
        refuse("this include points upward: " folder_of(own) "/ may not use " wanted)
}

/^[ \t]*#[ \t]*include[ \t]*["<]/ {
    split($0, parts, /["<>]/)
    is_of_core = parts[2] ~ /(^|\/)core\// || (parts[2] ~ /\// && folder_of(parts[2]) in layer)
    if (FILENAME ~ /^core\// && (is_of_core || $0 ~ /include[ \t]*"/))
        check_core(substr(FILENAME, length("core/") + 1), parts[2])
    else if (is_of_core)
        refuse("only the core may include " parts[2] "; use the headers of include/swage/")
}

END { exit failed }
