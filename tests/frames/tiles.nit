#: size 80x25
open --name one -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in one "this is one"
open --name two -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in two "this is two"
open --name three -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in three "this is three"
snapshot three --styles
key ctrl+b left ctrl+b z
snapshot maximized
key ctrl+b z
focus three
snapshot three --styles
