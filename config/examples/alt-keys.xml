<!--
  Alt keys that need no prefix. Alt+h, j, k and l go to Vim first, which moves between its own splits
  and hands the focus on at its edge. For that, add to your vimrc:

  set title titlestring=%t\ -\ VIM titleold=
  function! Navigate(key, side)
    if winnr(a:key) != winnr()
      execute 'wincmd' a:key
    else
      call system('nitwm ctl action focus_' . a:side)
    endif
  endfunction
  for [key, side] in items({'h': 'left', 'j': 'down', 'k': 'up', 'l': 'right'})
    if !has('nvim') | execute "set <M-" . key . ">=\e" . key | endif
    execute printf('noremap <M-%s> <Cmd>call Navigate("%s", "%s")<CR>', key, key, side)
    execute printf('inoremap <M-%s> <Cmd>call Navigate("%s", "%s")<CR>', key, key, side)
  endfor
-->
<config>
  <press key="alt+h" action="focus_left" pass_title="VIM$"/>
  <press key="alt+j" action="focus_down" pass_title="VIM$"/>
  <press key="alt+k" action="focus_up" pass_title="VIM$"/>
  <press key="alt+l" action="focus_right" pass_title="VIM$"/>

  <press key="alt+H" action="move_left"/>
  <press key="alt+J" action="move_down"/>
  <press key="alt+K" action="move_up"/>
  <press key="alt+L" action="move_right"/>

  <press key="alt+enter" command="open"/>
  <press key="alt+z" action="toggle_fullscreen"/>
  <press key="alt+space" command="palette"/>
  <press key="alt+`" command="scratch"/>

  <press key="alt+1" action="screen" target="screen_1"/>
  <press key="alt+2" action="screen" target="screen_2"/>
  <press key="alt+3" action="screen" target="screen_3"/>
  <press key="alt+4" action="screen" target="screen_4"/>
  <press key="alt+5" action="screen" target="screen_5"/>
  <press key="alt+6" action="screen" target="screen_6"/>
  <press key="alt+7" action="screen" target="screen_7"/>
  <press key="alt+8" action="screen" target="screen_8"/>
  <press key="alt+9" action="screen" target="screen_9"/>
</config>
