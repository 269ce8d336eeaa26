#: size 70x14
fs mkdir ram_fs:/src
fs write ram_fs:/notes.txt "some notes\n"
fs write ram_fs:/src/main.c "int main() {}\n"
files ram_fs:/
snapshot root --styles
key down enter
snapshot opened
