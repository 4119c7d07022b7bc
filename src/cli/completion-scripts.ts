/*
 * Each script hands the line up to the cursor to `pkgtree __complete`, so it never goes out of date. The answer is a
 * word, a tab and a description on each line. With no answer, the shell completes file names.
 */

const BASH = `_pkgtree() {
  local line=\${COMP_LINE:0:COMP_POINT} word about
  # Bash replaces only what follows the last = or : of a word.
  local typed=\${line##*[[:space:]]}
  local kept=\${typed%"$2"}
  kept=\${kept//[\\"\\']/}
  COMPREPLY=()
  while IFS=$'\\t' read -r word about; do
    COMPREPLY+=("\${word#"$kept"}")
  done < <(pkgtree __complete -- "$line" 2>/dev/null)
  if [[ \${COMPREPLY[0]-} == *= ]]; then compopt -o nospace 2>/dev/null; fi
  return 0
}
complete -o default -F _pkgtree pkgtree
`;

const ZSH = `#compdef pkgtree
_pkgtree() {
  local word about
  local -a whole open
  pkgtree __complete -- "\${words[1,CURRENT-1]} $PREFIX" 2>/dev/null | while IFS=$'\\t' read -r word about; do
    if [[ $word == *= ]]; then open+=("$word"); else whole+=("\${word//:/\\\\:}\${about:+:$about}"); fi
  done
  if (( $#whole + $#open == 0 )); then
    compset -P '*='
    _files
  else
    _describe pkgtree whole -- open -S ''
  fi
}
if [[ $funcstack[1] == _pkgtree ]]; then _pkgtree "$@"; else compdef _pkgtree pkgtree; fi
`;

const FISH = `function __pkgtree_complete
    set -l found (pkgtree __complete -- (commandline --current-process --cut-at-cursor | string join ' ') 2>/dev/null)
    if set -q found[1]
        printf '%s\\n' $found
    else
        __fish_complete_path (commandline --current-token --cut-at-cursor)
    end
end
complete --command pkgtree --erase
complete --command pkgtree --no-files --arguments '(__pkgtree_complete)'
`;

export const SCRIPTS = { bash: BASH, zsh: ZSH, fish: FISH };
