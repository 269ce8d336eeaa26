# Pages and searches in the real less.
#: size 60x12
open --name less --env LESS= --env LESSHISTFILE=- -- sh -c 'seq -f "line %g" 500 | less'
wait --in less --regex '^:$'
key space
wait "line 16"
type "/line 300\r"
wait --in less --regex 'line 307\n:$'
snapshot found --in less
key q
wait --exit less
