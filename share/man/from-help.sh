#!/bin/sh
# usage: from-help.sh SWAGE
# Prints the man page, with what that program's --help says of each command.
set -eu
swage=$1
overview=$("$swage" --help)
commands=$(echo "$overview" | sed -n '/^Commands:/,/^$/s/^  //p')

escape() { sed -e 's/\\/\\e/g' -e 's/-/\\-/g' -e "s/'/\\\\(aq/g" -e 's/^\./\\\&./'; }

# Turns a command's help into roff.
convert() {
    escape | awk '
        sub(/^[Uu]sage: /, "") { print ".B " $0; next }
        /^$/ { if (part == "Example:") print ".EE"; part = ""; blank = 1; next }
        /^Flags:$/ { part = $0; blank = 0; next }
        blank { print ".PP"; blank = 0 }
        /^Example:$/ { part = $0; print; print ".EX"; next }
        part == "Flags:" {
            sub(/^ +/, "")
            if ($0 !~ /\\-\\-help/ && match($0, /  +/))
                print ".TP\n.B " substr($0, 1, RSTART - 1) "\n" substr($0, RSTART + RLENGTH)
            next
        }
        { print }
        END { if (part == "Example:") print ".EE" }'
}

cat <<EOF
.TH SWAGE 1 "" "$("$swage" --version)" "User Commands"
.SH NAME
swage \\- reweight simulated semileptonic b-hadron decays
.SH SYNOPSIS
.B swage
.I COMMAND
.RI [ ARGUMENTS ]
.SH DESCRIPTION
EOF
echo "$overview" | sed -e '1,2d' -e '/^Commands:/,/^$/d' | convert

echo .SH COMMANDS
echo "$commands" | while read -r name summary; do
    echo ".SS $name" | sed 's/-/\\-/g'
    # A command that hands over to Python has no help before it is installed.
    if ! help=$("$swage" "$name" --help 2>/dev/null </dev/null); then
        help="Usage: swage $name --help

Lists the arguments of this command, which is to $summary."
    fi
    echo "$help" | convert
done

cat <<'EOF'
.SH ENVIRONMENT
.TP
.B SWAGE_PLUGIN_PATH
Absolute folders, separated by colons, that are searched for plugins first.
.TP
.B XDG_DATA_HOME
Its folder
.I swage/plugins
is searched next, and the installed folder last.
The default is
.IR ~/.local/share .
.SH EXIT STATUS
.TP
.B 0
Done.
Failed events alone do not change this, unless
.B \-\-strict
is given.
.TP
.B 1
Bad input, a failed write, or no event with the status ok.
.TP
.B 2
Bad usage.
.SH SEE ALSO
The guides in the folder
.I docs
of the sources, and the demo:
.PP
.EX
  "$(swage config \-\-demodir)/run"
.EE
EOF
