#: size 60x14
fs write ram_fs:/data.json "{\n  \"name\": \"日本語\",\n  \"size\": 3\n}\n"
edit ram_fs:/data.json:3:3
snapshot opened --styles --cursor
type "\"new\": true, "
snapshot changed
key ctrl+f
type name
snapshot finding --styles
