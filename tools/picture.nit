#: size 120x32
#: env "PS1=$ "
#: env LS_COLORS=di=94
# Draws the README's picture: deno task picture
open --name shell -- sh
wait --in shell "$ "
edit --right components/base/label.ts:31
open --name tests --down --beside shell -- sh
wait --in tests "$ "
type "deno test -A --no-check --reporter=dot tests/keys\r"
wait --in tests passed --timeout 2m
type --to shell "ls --color -F . components\r"
wait --in shell wm/
open --name build --no-focus --screen 2 -- cat
open --name notes --float --at 46,20,42x6 -- sh -c 'printf "\n  \033[1mCtrl+B ?\033[m  shows every key\n  \033[1mCtrl+B f\033[m  floats a window, like this\n\n  Drag any title or border.\033[?25l"; exec cat'
wait border.
frame --format svg --out docs/desktop.svg
