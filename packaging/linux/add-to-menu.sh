#!/bin/sh
# Adds this copy of tailgui to your desktop's menu. Run it again after moving the folder.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
menu=${XDG_DATA_HOME:-$HOME/.local/share}/applications
# A desktop entry escapes its command once as an argument and once more as a string.
program=$(printf '%s' "$here/tailgui" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
icon=$(printf '%s' "$here/tailgui.svg" | sed 's/\\/\\\\/g')
mkdir -p "$menu"
{
    grep -v -e '^Exec=' -e '^Icon=' "$here/tailgui.desktop"
    printf 'Exec="%s" %%f\nIcon=%s\n' "$program" "$icon"
} >"$menu/tailgui.desktop"
printf 'Added tailgui to the menu. To take it out, delete %s.\n' "$menu/tailgui.desktop"
