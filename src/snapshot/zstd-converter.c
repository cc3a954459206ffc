/* SPDX-License-Identifier: GPL-3.0-or-later */
/* Zstandard as a GConverter, which GIO has only for zlib. */

#include "config.h"

#include "snapshot/zstd-converter.h"

#include <glib/gi18n.h>
#include <zstd.h>
#include <zstd_errors.h>

struct _AcreZstd {
  GObject parent_instance;

  ZSTD_CCtx *compressor; /* one of the two is NULL */
  ZSTD_DCtx *decompressor;
};

static void converter_init (GConverterIface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (AcreZstd,
                               acre_zstd,
                               G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_CONVERTER, converter_init))

/* G_IO_ERROR_NOT_SUPPORTED is for data that may well be sound. */
static void
set_error (size_t result, GError **error)
{
  switch (ZSTD_getErrorCode (result)) {
  case ZSTD_error_memory_allocation:
  case ZSTD_error_frameParameter_windowTooLarge:
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                         _ ("zstd needs more memory than there is"));
    break;
  case ZSTD_error_dictionary_wrong:
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                         _ ("this file was packed with a dictionary; unpack it first"));
    break;
  default:
    g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, ZSTD_getErrorName (result));
  }
}

static GConverterResult
convert (GConverter *converter,
         const void *inbuf,
         gsize inbuf_size,
         void *outbuf,
         gsize outbuf_size,
         GConverterFlags flags,
         gsize *bytes_read,
         gsize *bytes_written,
         GError **error)
{
  AcreZstd *self = ACRE_ZSTD (converter);
  ZSTD_inBuffer in = { inbuf, inbuf_size, 0 };
  ZSTD_outBuffer out = { outbuf, outbuf_size, 0 };
  ZSTD_EndDirective directive = (flags & G_CONVERTER_INPUT_AT_END) != 0 ? ZSTD_e_end
                                : (flags & G_CONVERTER_FLUSH) != 0      ? ZSTD_e_flush
                                                                        : ZSTD_e_continue;
  size_t pending = self->compressor != NULL ? ZSTD_compressStream2 (self->compressor, &out, &in, directive)
                                            : ZSTD_decompressStream (self->decompressor, &out, &in);

  if (ZSTD_isError (pending)) {
    set_error (pending, error);
    return G_CONVERTER_ERROR;
  }

  *bytes_read = in.pos;
  *bytes_written = out.pos;
  if (pending == 0 && (self->decompressor != NULL || directive == ZSTD_e_end))
    return G_CONVERTER_FINISHED;
  if (pending == 0 && directive == ZSTD_e_flush)
    return G_CONVERTER_FLUSHED;
  if (in.pos > 0 || out.pos > 0)
    return G_CONVERTER_CONVERTED;

  /* On these two errors the caller retries with more input or a larger buffer. The user never sees them. */
  g_set_error_literal (error, G_IO_ERROR, inbuf_size == 0 ? G_IO_ERROR_PARTIAL_INPUT : G_IO_ERROR_NO_SPACE,
                       "No progress");
  return G_CONVERTER_ERROR;
}

static void
reset (GConverter *converter)
{
  AcreZstd *self = ACRE_ZSTD (converter);

  if (self->compressor != NULL)
    ZSTD_CCtx_reset (self->compressor, ZSTD_reset_session_only);
  else
    ZSTD_DCtx_reset (self->decompressor, ZSTD_reset_session_only);
}

static void
converter_init (GConverterIface *iface)
{
  iface->convert = convert;
  iface->reset = reset;
}

static void
acre_zstd_finalize (GObject *object)
{
  AcreZstd *self = ACRE_ZSTD (object);

  ZSTD_freeCCtx (self->compressor);
  ZSTD_freeDCtx (self->decompressor);

  G_OBJECT_CLASS (acre_zstd_parent_class)->finalize (object);
}

static void
acre_zstd_class_init (AcreZstdClass *klass)
{
  G_OBJECT_CLASS (klass)->finalize = acre_zstd_finalize;
}

static void
acre_zstd_init (AcreZstd *self)
{
}

GConverter *
acre_zstd_compressor_new (int level)
{
  AcreZstd *self = g_object_new (ACRE_TYPE_ZSTD, NULL);

  self->compressor = ZSTD_createCCtx ();
  ZSTD_CCtx_setParameter (self->compressor, ZSTD_c_compressionLevel, level);
  ZSTD_CCtx_setParameter (self->compressor, ZSTD_c_checksumFlag, TRUE);
  return G_CONVERTER (self);
}

GConverter *
acre_zstd_decompressor_new (void)
{
  AcreZstd *self = g_object_new (ACRE_TYPE_ZSTD, NULL);

  self->decompressor = ZSTD_createDCtx ();
  /* For files from `zstd --long`. A window takes memory only as far as it is filled. */
  ZSTD_DCtx_setParameter (self->decompressor, ZSTD_d_windowLogMax,
                          ZSTD_dParam_getBounds (ZSTD_d_windowLogMax).upperBound);
  return G_CONVERTER (self);
}
