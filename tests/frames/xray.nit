#: size 80x25
open --name one -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in one "this is one"
open --name two -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in two "this is two"
open --name upper --float --at 20,6,40x8 -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in upper "this is upper"
snapshot off
key ctrl+b X
snapshot on --styles
key ctrl+b X
snapshot off
