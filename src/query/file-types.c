/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Tells a file's extension and broad type from its name. */

#include "config.h"

#include "query/query.h"

#include <glib/gi18n.h>
#include <string.h>

static const struct {
  const char *title;
  const char *extensions;
} types[ACRE_N_FILE_TYPES] = {
  /* Translators: files of no known type. */
  [ACRE_FILE_TYPE_OTHER] = { NC_ ("file type", "Other"), "" },
  [ACRE_FILE_TYPE_VIDEO] = { NC_ ("file type", "Videos"),
                             "3gp asf avi braw divx flv m2ts m4v mkv mov mp4 mpeg mpg mts mxf ogv rmvb vob "
                             "webm wmv y4m" },
  [ACRE_FILE_TYPE_AUDIO] = { NC_ ("file type", "Audio"),
                             "aac ac3 aif aiff amr ape au caf dsf flac m4a m4b mid midi mka mp2 mp3 oga ogg "
                             "opus sf2 wav wma wv" },
  [ACRE_FILE_TYPE_IMAGE] = { NC_ ("file type", "Images"),
                             "arw avif bmp cr2 cr3 dds dng eps exr gif hdr heic heif icns ico jp2 jpeg jpg "
                             "jxl kra nef ora orf pbm pgm png pnm ppm psd raf rw2 svg svgz tga tif tiff webp "
                             "xbm xcf xpm" },
  [ACRE_FILE_TYPE_DOCUMENT] = { NC_ ("file type", "Documents"),
                                "adoc azw3 cbr cbz chm djvu doc docx dvi eml epub htm html info markdown mbox "
                                "md mobi odg odp ods odt org pdf pod ppt pptx ps rst rtf tex txt xhtml xls "
                                "xlsx xps" },
  [ACRE_FILE_TYPE_ARCHIVE] = { NC_ ("file type", "Archives"),
                               "7z aar apk br bz2 cab cpio crate deb dmg egg flatpak gem gz img iso jar lz "
                               "lz4 lzma msi nupkg ova pack qcow qcow2 rar rpm snap squashfs tar tbz2 tgz txz "
                               "vdi vhd vhdx vmdk war whl wim xz zip zst" },
  [ACRE_FILE_TYPE_CODE] = { NC_ ("file type", "Source Code"),
                            "asm awk bash c c++ cc cjs clj cmake cpp cs css cu cuh cxx dart diff el erl ex "
                            "f90 glsl go h hh hpp hs hxx inc ipynb java jl js jsx kt less lisp lua m m4 mjs "
                            "mk ml patch php pl pm proto py pyi pyx r rb rs s scala scm scss sh sql swift "
                            "tcc tcl ts tsx ui vala vim vue zig zsh" },
  [ACRE_FILE_TYPE_PROGRAM] = { NC_ ("file type", "Programs"),
                               "a appimage bc beam class dex dll dylib efi elc elf exe gch jmod ko lib lo "
                               "node o obj pch pdb pyc pyd pyo rlib rmeta so typelib wasm" },
  /* Translators: databases, logs, fonts and the like. */
  [ACRE_FILE_TYPE_DATA] = { NC_ ("file type", "Data"),
                            "arrow avro bin cache cfg ckpt conf csv dat db dump gguf gir h5 hdf5 ibd idx ini "
                            "journal json jsonl ldb log map mat mdb mo nc npy npz onnx otf pak parquet pb pcf "
                            "pfb pickle pkl po pt pth safetensors sqlite sqlite3 sst tflite toml tsv ttc ttf "
                            "wal woff woff2 xml yaml yml" },
};

/* Extension → AcreFileType. It lasts as long as the process. */
static GHashTable *
get_types_by_extension (void)
{
  static GHashTable *shared;

  if (g_once_init_enter (&shared)) {
    GHashTable *table = g_hash_table_new (g_str_hash, g_str_equal);

    for (guint type = 0; type < ACRE_N_FILE_TYPES; type++) {
      g_autofree char **extensions = g_strsplit (types[type].extensions, " ", -1);

      for (gsize i = 0; extensions[i] != NULL; i++)
        g_hash_table_insert (table, extensions[i], GUINT_TO_POINTER (type));
    }
    g_once_init_leave (&shared, table);
  }
  return shared;
}

void
acre_file_extension_of (const char *name, char extension[ACRE_EXTENSION_SIZE])
{
  gsize end = strlen (name);
  gboolean is_number = TRUE;

  extension[0] = '\0';
  /* The first byte is left out: a dot there hides the file, and starts no extension. */
  for (gsize i = end; i-- > 1 && end - i <= ACRE_EXTENSION_SIZE;) {
    if (name[i] == '.' && is_number) {
      end = i;
    } else if (name[i] == '.') {
      while (++i < end)
        *extension++ = g_ascii_isupper (name[i]) ? name[i] - 'A' + 'a' : name[i];
      *extension = '\0';
      return;
    } else if (g_ascii_isalpha (name[i]) || name[i] == '+' || name[i] == '_') {
      is_number = FALSE;
    } else if (!g_ascii_isdigit (name[i])) {
      return;
    }
  }
}

AcreFileType
acre_file_type_of_extension (const char *extension)
{
  return GPOINTER_TO_UINT (g_hash_table_lookup (get_types_by_extension (), extension));
}

AcreFileType
acre_file_type_of (const char *name)
{
  char extension[ACRE_EXTENSION_SIZE];

  acre_file_extension_of (name, extension);
  return acre_file_type_of_extension (extension);
}

const char *
acre_file_type_title (AcreFileType type)
{
  g_return_val_if_fail (type < ACRE_N_FILE_TYPES, NULL);

  return g_dpgettext2 (NULL, "file type", types[type].title);
}
