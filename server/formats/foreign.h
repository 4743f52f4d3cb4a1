/* Files of formats that are not read. */
#ifndef FORMATS_FOREIGN_H
#define FORMATS_FOREIGN_H

#include "common/error.h"
#include "common/text/span.h"

/* Each refuses such a file, and says how to convert it. The first looks at the bytes, and the second at their
 * text. */
enum status foreign_refuse_binary(struct span bytes, struct error *error);
enum status foreign_refuse_text(struct span text, struct error *error);

#endif
