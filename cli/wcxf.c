#include "wcxf.h"

#include "files/child.h"

/* The classes of the scheme that --scheme names, or of all schemes. */
static cJSON *classes_in_use(swage_run *run, const char *scheme) {
    char *text;
    cli_check(swage_describe_classes(run, NULL, NULL, &text));
    cJSON *classes = cli_take_json(text);
    for (cJSON *class = classes->child, *next; scheme && class; class = next) {
        bool is_used = false;
        for (const cJSON *user = cli_member(class, "schemes")->child; user; user = user->next)
            is_used = is_used || !strcmp(user->valuestring, scheme);
        next = class->next;
        if (!is_used)
            cJSON_Delete(cJSON_DetachItemViaPointer(classes, class));
    }
    return classes;
}

static void pass_number(cJSON *message, const cli_arguments *arguments, const char *flag) {
    double number;
    if (cli_numbers(arguments, flag, &number, 1))
        cJSON_AddItemToObject(message, flag, cli_json_number(number));
}

void cli_apply_wcxf(swage_run *run, swage_point *point, const char *path,
                    const cli_arguments *arguments) {
    cJSON *message = cJSON_CreateObject();
    cJSON_AddStringToObject(message, "path", path);
    cJSON_AddItemToObject(message, "classes", classes_in_use(run, cli_value(arguments, "scheme")));
    pass_number(message, arguments, "wcxf-scale");
    pass_number(message, arguments, "eta-ew");
    cli_child child = {0};
    cli_start_child(&child, "wcxf", 0);
    if (!cli_tell_child(&child, message, NULL, 0) || !cli_hear_child(&child))
        cli_fail("%s", child.error);
    for (const cJSON *text = cli_member(child.answer, "warnings")->child; text; text = text->next)
        cli_warn("%s", text->valuestring);
    fprintf(stderr, "swage: %s\n", cli_json_text(child.answer, "summary"));
    for (const cJSON *item = cli_member(child.answer, "point")->child; item; item = item->next)
        if (swage_point_set(point, cli_json_text(item, "space"), cli_json_text(item, "name"),
                            cli_json_value(item, "re"), cli_json_value(item, "im")) != SWAGE_OK)
            cli_fail("--wcxf %s: %s", path, swage_error());
    cli_end_child(&child);
}
