# Edits text in the real vim. Only what every version shows alike is compared.
#: size 60x12
open --name vim -- vim --clean -n -c 'set noruler noshowcmd'
wait --in vim --regex '^~'
type "ihello world"
key esc
type "yyp:s/world/nitwm/\r"
wait "hello nitwm"
snapshot edited --in vim --mask-at 0,8,58x1
type ":q!\r"
wait --exit vim
