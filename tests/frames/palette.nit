#: size 80x25
open --name editor -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in editor "this is editor"
open --name server -- sh -c 'echo "this is $NITWM_WINDOW"; exec cat'
wait --in server "this is server"
key ctrl+b space
type server
# The count of entries grows with the command table.
snapshot found --mask-at 30,19,20x1
key esc
snapshot closed
