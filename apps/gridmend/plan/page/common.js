// The plan, and how its numbers are put into words. Times are days from now.

const plan = JSON.parse(document.getElementById("data").textContent);
const byId = id => document.getElementById(id);
const lastDay = plan.jobs.reduce((day, job) => Math.max(day, job.end), 0) || 1;

// Children that are strings become text, never markup.
function make(tag, attributes = {}, ...children) {
    const isDrawn = ["svg", "g", "path", "rect", "line", "text", "title"].includes(tag);
    const element = isDrawn ? document.createElementNS("http://www.w3.org/2000/svg", tag)
                            : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    for (const child of children.flat()) element.append(child);
    return element;
}

function amount(value) {
    return value.toLocaleString("en-US", value < 100 ? {maximumSignificantDigits: 3}
                                                     : {maximumFractionDigits: 0});
}

const demandText = (value, of = plan) => `${amount(value)} ${of.unit || "units of demand"}`;
const capitalised = text => text.replace(/^./, letter => letter.toUpperCase());
const layerColour = layer => ["#c98a00", "#0072b2", "#009e73", "#cc79a7", "#d55e00", "#56b4e9"][layer % 6];

const isScouting = job => job.action === "inspect";

// From pale blue to deep purple, in steps that the legend can name.
const chanceSteps = [[0.05, "#9ebcda"], [0.2, "#8c6bb1"], [0.5, "#c51b8a"], [1, "#49006a"]];
const chanceColour = chance => chanceSteps.find(([most]) => chance <= most)[1];

function duration(days) {
    const hours = 24 * days;
    if (hours < 1.5) return `${Math.round(60 * hours)} min`;
    return hours < 47.5 ? `${Number(hours.toPrecision(2))} h` : `${days.toFixed(1)} days`;
}

const offsetAt = day => plan.clock.offsets.filter(([from]) => from <= Math.max(day, 0)).pop()[1];

// In the plan's time zone, wherever the page is read.
function clockText(day) {
    const instant = 60 * Math.round((plan.clock.start + 86400 * day) / 60);
    const shown = instant + offsetAt((instant - plan.clock.start) / 86400);
    const [weekday, date, month, , time] = new Date(1000 * shown).toUTCString().split(/,? /);
    return `${weekday} ${Number(date)} ${month} ${time.slice(0, 5)}`;
}

function when(day) {
    if (plan.clock) return clockText(day);
    return day < 0.5 / 1440 ? "now" : `in ${duration(day)}`;
}

const rangeText = ([, early, late]) => [early, late].map(plan.clock ? clockText : duration).join(" to ");
const backText = back => `expected ${when(back[0])}; likely ${rangeText(back)}`;

// Of one of the nodes, links or jobs. Undefined if the network has only one.
function layerOf(sort, number) {
    const item = plan[sort][number];
    const node = sort === "nodes" ? number : sort === "links" ? item[0] : item.node ?? plan.links[item.link][0];
    return plan.nodes[node].layer;
}

function describeNode(node) {
    const about = [node.words, node.demand && demandText(node.demand, plan.layers[node.layer])].filter(Boolean).join(", ");
    const service = capitalised(plan.service);
    const state = node.back ? `${service} is ${backText(node.back)}.`
                : node.on === null ? "No source reaches it."
                : node.on === 0 ? `It has ${plan.service}.` : `${service} is back about ${when(node.on)}.`;
    return about ? `${about}. ${state}` : state;
}

const describeJob = job =>
    `${job.kind}, by crew ${plan.crews[job.crew].id}, done ${when(job.end)}. ${job.why}`;

const titled = (name, text) => [make("strong", {}, name), ": ", text];

