# shellcheck shell=bash
# Completion for holdfast-cli. The options come from the command's own --help.

_holdfast_cli() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} choices=
  if [ "$COMP_CWORD" = 1 ]; then
    choices="$("$1" --help | sed -n 's/^  \([a-z]*\) .*/\1/p') --help --version"
  elif [[ $word == -* ]]; then
    choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -oE '^ +(-., )?--[a-z-]+' |
      grep -oE -- '--.*')
  else
    case ${COMP_WORDS[1]}$before in
    optimize--method) choices="auto genetic local exhaustive" ;;
    *--method) choices="auto exact bounds simulate paper" ;;
    *--objective) choices="performability reliability on-time" ;;
    *--importance-by) choices="type rack risk" ;;
    *--risks-by) choices="all none zone rack site" ;;
    *--class) choices="strict general" ;;
    schedule--failures) choices="transient fail-stop" ;;
    *--extra-makespan) choices="0 5% 10% 25%" ;;
    rates--fit) choices="weibull" ;;
    rates--figure) choices="weibull kaplan-meier" ;;
    *--kind) choices="replicated-task schedule distributed-program" ;;
    esac
  fi
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _holdfast_cli holdfast-cli
