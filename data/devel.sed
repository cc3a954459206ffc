# Turns the schema, the desktop file and the AppStream file into those of the devel profile.

# The application ID, and the path of the settings.
s|io\.github\.acreage\.Acreage|&.Devel|g
s|/io/github/acreage/Acreage/|&Devel/|

# The programs, and the gettext domain.
s/^\(Exec\|StartupWMClass\)=acreage/&-devel/
s/\(>acreage\(-cli\)\?\)</\1-devel</
s/gettext-domain="acreage/&-devel/

# The name that the desktop shows.
s/^Name=Acreage$/& (Development)/
s|<name>Acreage</name>|<name>Acreage (Development)</name>|

# Folders keep opening in the stable app.
/^MimeType=/d
