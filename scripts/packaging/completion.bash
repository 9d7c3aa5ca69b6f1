# Bash completion for rap and rap-experiment. Commands and flags come from their own help.
_rap() {
  local program=$1 current=$2 previous=$3 words=
  case $previous in
    --method) words="exact p6" ;;
    --form) words="extended literal" ;;
    --objective) words="system weakest" ;;
    --standby) words="active cold warm best" ;;
    --topology) words="ladder layered bridges tree" ;;
    --family) words="rising opposed split independent" ;;
    --format)
      case ${COMP_WORDS[1]} in
        export) words="lp mps json" ;;
        frontier) words="csv json" ;;
        *) words="text json csv" ;;
      esac
      ;;
    --solver) words="p6 exact local" ;;
    --numbering) words="catalog by-reliability" ;;
    run | report | compare | score | instances)
      words=$("$program" list 2>/dev/null | awk '!NF { exit } NR > 1 { print $1 }')
      [[ $previous != r* ]] || words+=" table3"
      ;;
  esac
  if ((COMP_CWORD == 1)); then
    words="--help --version $("$program" --help | sed -n 's/^  \([a-z]*\)  .*/\1/p')"
  elif [[ $current == -* ]]; then
    words="--help $("$program" "${COMP_WORDS[1]}" --help | sed -n 's/^  \(--[a-z-]*\).*/\1/p')"
  fi
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}
complete -o default -F _rap rap rap-experiment
