#: size 80x25
#: env SHELL=/bin/sh
#: env "PS1=$ "
#: env ENV=

open
wait "$ "
type "echo 日本語 $((6 * 7))\r"
wait --regex '42\n\$' --in "shell 1"
snapshot screen
snapshot looks --styles --cursor
