"""Running many fits, and judging them on data they did not see."""
