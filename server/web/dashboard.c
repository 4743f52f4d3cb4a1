#include "web/dashboard.h"

extern const char dashboard_assets[];
extern const char dashboard_body[];

void dashboard_page(struct buffer *page)
{
    buffer_append_text(page, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                             "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                             "<link rel=\"icon\" href=\"data:,\">\n<title>mediatord</title>\n");
    buffer_append_text(page, dashboard_assets);
    buffer_append_text(page, "</head>\n");
    buffer_append_text(page, dashboard_body);
    buffer_append_text(page, "</html>\n");
}
