"""Applications built on the core. Nothing in the core or in `course` imports them."""
