#include "report/report.h"

#include "report/page.h"

void report_run_page(struct buffer *page, const struct report_run *report)
{
    page_write(page, &(struct page){"Run", "Run", "", report->command, report->run});
}

void report_sweep_page(struct buffer *page, const struct report_sweep *report)
{
    json_t *data = json_object();
    page_write(page, &(struct page){"Sweep", report->title, "", report->command, data});
    json_decref(data);
}
