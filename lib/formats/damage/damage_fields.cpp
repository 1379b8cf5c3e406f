#include "formats/damage/damage_fields.hpp"

#include "formats/columns/amounts.hpp"
#include "formats/damage/damage_words.hpp"

namespace gridmend {

namespace {

bool is_progress(std::string_view text) { return progress_of(text).has_value(); }

bool says_work_began(std::string_view text) {
    return progress_of(text).value_or(Progress::waiting) != Progress::waiting;
}

constexpr std::string_view line_end_qualifiers = "node bus pole structure id name number no num";

constexpr std::string_view time_topic = "a repair time";

const std::vector<Field> damage_list_fields = {
    {.name = "id",
     .names = "id,component,component id,asset id,asset,name",
     .words = "id name tag component asset equipment element device facility line pole",
     .qualifiers = "damaged number no num code",
     .many = true},
    {.name = "from",
     .names = "from,start node,start bus,bus0,bus1,node1,f bus,bus a,node a,end a",
     .words = "from upstream",
     .qualifiers = line_end_qualifiers},
    {.name = "to",
     .names = "to,end node,end bus,bus2,bus1,node2,t bus,bus b,node b,end b",
     .words = "to downstream",
     .qualifiers = line_end_qualifiers},
    {.name = "state",
     .names = "state,damage state,damage,ds,damage level",
     .words = "damage damaged ds",
     .hints = "severity condition state",
     .qualifiers = "status level class grade extent category observed assessed reported hazus",
     .fits = is_damage_word,
     .betrays = is_damage_grade,
     .topic = "a damage state"},
    {.name = "probability",
     .names = "probability,chance,prob,likelihood,p damage,p fail",
     .words = "probability chance prob likelihood",
     .qualifiers = "of damage damaged failure fail prior percent pct"},
    {.name = "trade", .names = "trade,trade needed,skill,crew type,craft"},
    {.name = "crew", .names = "crew,crew id,crew name,crew on site,team"},
    {.name = "ready_day",
     .names = "ready day,ready days",
     .words = "ready parts materials",
     .qualifiers = "arrive available due on after day days hour hours hrs h",
     .fits = is_duration},
    {.name = "worked_days",
     .names = "worked days,worked hours",
     .words = "worked spent elapsed",
     .qualifiers = "time work so far already day days hour hours hrs h minutes min",
     .fits = is_duration},
    {.name = "days",
     .names = "days,repair days,expected days,work days",
     .words = "duration",
     .hints = "time estimate eta etr ttr effort",
     .qualifiers = "est estimated expected repair repairs restoration restore fix work job to "
                   "remaining left needed required approx mean",
     .others = "date reported report inspected updated created logged since ago age outage out "
               "travel drive trip worked spent elapsed actual start started stamp",
     .measure = Measure::time,
     .fits = is_duration,
     .betrays = is_duration_with_unit,
     .topic = time_topic,
     .advice = "hours={0} or days={0} takes it",
     .many = true},
    {.name = "hours", .names = "hours", .fits = is_duration, .topic = time_topic},
    {.name = "minutes", .topic = time_topic},
    {.name = "in_progress",
     .names = "in_progress,work in progress,started",
     .words = "progress started underway onsite",
     .qualifiers = "work repair crew on site",
     .fits = is_yes_or_no},
    {.name = "repaired",
     .words = "repaired fixed restored done completed finished",
     .qualifiers = "work repair job already",
     .fits = is_yes_or_no,
     .topic = "a mark of finished work",
     .wordy = true},
    {.name = "status",
     .words = "status progress",
     .qualifiers = "repair work job ticket order crew current",
     .others = "date time switch breaker",
     .fits = is_progress,
     .betrays = says_work_began,
     .topic = "the status of the work",
     .wordy = true}};

const std::vector<Field> priority_list_fields(damage_list_fields.begin(),
                                              damage_list_fields.begin() + 3);

}  // namespace

Fields damage_fields(const std::vector<std::string>& mappings) {
    return {damage_list_fields, mappings, "damage_columns"};
}

Fields priority_fields() { return {priority_list_fields, {}, ""}; }

}  // namespace gridmend
