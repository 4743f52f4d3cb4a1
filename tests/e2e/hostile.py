"""A game whose every label would run a script, if a page took it for markup."""

HOSTILE = "</script><!--<img src=x onerror='window.hacked=1'>\"&amp;${1}"


def hostile_game(folder):
    """Writes Chicken with such labels, and gives the file's path."""
    title, first, second, dare, swerve = (
        '"' + f"{HOSTILE} {suffix}".replace('"', '\\"') + '"' for suffix in ("game", 1, 2, "dare", "yield")
    )
    actions = f"{{ {dare} {swerve} }}"
    path = folder / "hostile.nfg"
    path.write_text(f"NFG 1 R {title} {{ {first} {second} }} {{ {actions} {actions} }}\n0 0 2 7 7 2 6 6\n")
    return path
