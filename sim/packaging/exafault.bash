# shellcheck shell=bash
# Bash completion for exafault. The words come from the program's own help.

_exafault_words() {
    local command=$1 previous=$2 current=$3
    if [[ $previous == --set || $previous == --vary ]]; then
        exafault help keys | sed -n 's/^| .\([a-z_.]*\). |.*/\1=/p'
    elif [[ -z $command || $command == help ]]; then
        exafault --help | sed -n 's/^  \([a-z][a-z]*\) .*/\1/p'
    elif [[ $current == -* ]]; then
        exafault "$command" --help | sed -n 's/^  \(--[a-z-]*\).*/\1/p'
    elif [[ $command == platform ]]; then
        echo list bgq torus
        exafault platform list | sed -n '2,$s/^  \([a-z-]*\) .*/\1/p'
    fi
} 2>/dev/null

_exafault() {
    local current=${COMP_WORDS[COMP_CWORD]} command=
    ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}
    mapfile -t COMPREPLY < <(compgen -W \
        "$(_exafault_words "$command" "${COMP_WORDS[COMP_CWORD - 1]}" "$current")" -- "$current")
    [[ ${COMPREPLY[0]:-} != *= ]] || compopt -o nospace 2>/dev/null
    return 0
}

complete -o default -F _exafault exafault
