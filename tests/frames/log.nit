#: size 60x12
logger "first line"
logger "\e[31mred\e[0m and 日本語"
log
logger "after it opened"
snapshot lines --styles
