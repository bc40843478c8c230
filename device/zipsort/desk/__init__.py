"""The operator's web page. It shares only the state folder with the station."""
