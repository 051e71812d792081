#include "wcxf.h"

#include <unistd.h>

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

static void apply_file(swage_run *run, swage_point *point, const char *path,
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

/* The FILE of a setting NAME=FILE; NULL if the setting is a path as it stands. */
static const char *file_of_named(const char *setting) {
    const char *equals = strchr(setting, '=');
    const bool has_points = !strcmp(cli_running->name, "reweight");
    return has_points && equals && access(setting, F_OK) != 0 ? equals + 1 : NULL;
}

void cli_apply_wcxf(swage_run *run, const cli_arguments *arguments) {
    if (!cli_value(arguments, "wcxf") &&
        (cli_value(arguments, "wcxf-scale") || cli_value(arguments, "eta-ew")))
        cli_bad_usage("--wcxf-scale and --eta-ew go with --wcxf");
    for (size_t i = 0; i < arguments->n_settings; i++) {
        const cli_setting *setting = &arguments->settings[i];
        if (!strcmp(setting->name, "wcxf") && !file_of_named(setting->value))
            apply_file(run, swage_run_point(run, SWAGE_NUMERATOR), setting->value, arguments);
    }
}

void cli_add_wcxf_points(swage_run *run, swage_sheet *sheet, const cli_arguments *arguments) {
    for (size_t i = 0; i < arguments->n_settings; i++) {
        const cli_setting *setting = &arguments->settings[i];
        const char *path = strcmp(setting->name, "wcxf") ? NULL : file_of_named(setting->value);
        if (!path)
            continue;
        if (!cli_value(arguments, "weights"))
            cli_bad_usage("--wcxf NAME=FILE adds weights, so it needs --weights");
        char *name = cli_format("%.*s", (int)(path - 1 - setting->value), setting->value);
        swage_point *point;
        cli_check(swage_point_new(run, &point));
        cli_check(swage_point_copy(point, swage_run_point(run, SWAGE_NUMERATOR)));
        apply_file(run, point, path, arguments);
        cli_check(swage_sheet_add_point(sheet, name, point));
        swage_point_free(point);
        free(name);
    }
}
