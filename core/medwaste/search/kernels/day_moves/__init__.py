"""Small changes of pickup days. They are estimated first, so the many bad ones cost next to nothing."""
