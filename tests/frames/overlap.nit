#: size 80x25
open --name one -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in one "this is one"
open --name two -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in two "this is two"
open --name lower --float --at 5,1,30x8 -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in lower "this is lower"
open --name upper --float --at 12,5,40x8 -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in upper "this is upper"
snapshot floating --styles
mouse click 8 3
snapshot raised
mouse drag 20 0 45 10
snapshot dragged
