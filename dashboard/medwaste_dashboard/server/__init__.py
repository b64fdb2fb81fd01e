"""The web server: starting it, the hosts that it answers to, and the script that draws each page."""
