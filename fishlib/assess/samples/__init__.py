"""From samples of fish to growth and to catch at age (chapter 14)."""
