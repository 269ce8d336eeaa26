#: size 80x25
open --name one -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in one "this is one"
open --name two -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in two "this is two"
open --name three -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in three "this is three"
press KEY_LEFTMETA
key tab
snapshot held
release KEY_LEFTMETA
snapshot released
