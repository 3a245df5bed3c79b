/* A second implementation for the test vectors: telegram headers and the ceiling supervision limits.
 *
 *     cc -std=c99 -o small_evc small_evc.c
 *     etcs vectors check vectors --command ./small_evc
 *
 * It needs no JSON library: the checker writes one object a line, with no blanks between its tokens.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- The code under test ---- */

struct field {
    const char *name;
    unsigned bits;
};

static const struct field BALISE_HEADER[] = { /* 8.4.2.1 */
    {"Q_UPDOWN", 1}, {"M_VERSION", 7}, {"Q_MEDIA", 1}, {"N_PIG", 3},   {"N_TOTAL", 3}, {"M_DUP", 2},
    {"M_MCOUNT", 8}, {"NID_C", 10},    {"NID_BG", 14}, {"Q_LINK", 1},  {NULL, 0}};

static const struct field LOOP_HEADER[] = { /* 8.4.3.1 */
    {"Q_UPDOWN", 1}, {"M_VERSION", 7}, {"Q_MEDIA", 1}, {"NID_C", 10}, {"NID_LOOP", 14}, {NULL, 0}};

/* Fills `values`, and returns 0 if the bits are too few or hold a spare value. */
static int read_header(const struct field *layout, const unsigned char *bytes, size_t size, unsigned *values)
{
    size_t at = 0;
    for (; layout->name; layout++, values++) {
        if (at + layout->bits > 8 * size)
            return 0;
        *values = 0;
        for (size_t end = at + layout->bits; at < end; at++)
            *values = *values << 1 | (bytes[at / 8] >> (7 - at % 8) & 1);
        if (strcmp(layout->name, "M_DUP") == 0 && *values == 3)
            return 0;
    }
    return 1;
}

/* 3.13.9.2.3, in km/h. */
static double margin(double speed, double dv_min, double dv_max, double v_min, double v_max)
{
    double grown = dv_min + (dv_max - dv_min) / (v_max - v_min) * (speed - v_min);
    return speed <= v_min ? dv_min : grown < dv_max ? grown : dv_max;
}

/* The fixed values of A.3.1. */
static double warning_limit(double speed) { return speed + margin(speed, 4, 5, 110, 140); }
static double sbi_limit(double speed) { return speed + margin(speed, 5.5, 10, 110, 210); }
static double ebi_limit(double speed) { return speed + margin(speed, 7.5, 15, 110, 210); }

/* ---- The adapter ---- */

/* What follows a key in a line, or NULL. */
static const char *after(const char *line, const char *key)
{
    const char *found = strstr(line, key);
    return found ? found + strlen(key) : NULL;
}

static void answer_header(const char *line, const char *hex)
{
    const struct field *layout = strstr(line, "\"kind\":\"loop\"") ? LOOP_HEADER : BALISE_HEADER;
    unsigned char bytes[16];
    unsigned values[16];
    size_t size = 0;

    while (size < sizeof bytes && sscanf(hex + 2 * size, "%2hhx", &bytes[size]) == 1)
        size++;
    if (!read_header(layout, bytes, size, values)) {
        puts("{\"outputs\":{\"valid\":false}}");
        return;
    }
    printf("{\"outputs\":{\"valid\":true,\"fields\":[");
    for (size_t n = 0; layout[n].name; n++)
        printf("%s[\"%s\",%u]", n ? "," : "", layout[n].name, values[n]);
    puts("]}}");
}

static void answer_ceiling(double speed)
{
    printf("{\"outputs\":{\"permitted_kmh\":%f,\"warning_kmh\":%f,\"sbi_kmh\":%f,\"ebi_kmh\":%f}}\n", speed,
           warning_limit(speed), sbi_limit(speed), ebi_limit(speed));
}

int main(void)
{
    char line[4096];
    const char *value;
    int steps = 0;

    while (fgets(line, sizeof line, stdin)) {
        if (after(line, "\"format\":")) {
            puts("{\"implementation\":\"small_evc\",\"version\":1,\"suites\":{"
                 "\"codec\":{\"subjects\":[\"header\"],\"outputs\":[\"valid\",\"fields\"]},"
                 "\"curves\":{\"subjects\":[\"ceiling\"]}}}");
        } else if (after(line, "\"vector\":")) {
            steps = 0;
            puts("{\"ready\":true}");
        } else if (after(line, "\"end\":")) {
            printf("{\"end\":%d}\n", steps);
        } else if ((value = after(line, "\"hex\":\""))) {
            steps++;
            answer_header(line, value);
        } else if ((value = after(line, "\"V_MRSP_kmh\":"))) {
            steps++;
            answer_ceiling(strtod(value, NULL));
        } else {
            fprintf(stderr, "unknown line: %s", line);
            return EXIT_FAILURE;
        }
        fflush(stdout);
    }
    return EXIT_SUCCESS;
}
