"""The models. Each is a `Member`, or a blend of members, and `registry` finds it by name."""
