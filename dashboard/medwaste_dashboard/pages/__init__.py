"""A folder for each page, with its tabs, charts and jobs. Its `page.py` has the function `show()`.

The worker imports the jobs in these folders, so an `__init__.py` here must not import Streamlit.
"""
