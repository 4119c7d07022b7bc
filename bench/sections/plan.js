import { agreementTable } from "../plan/agreement.js";

export const title = "Agreement of `plan` with the authors of projects that took no part in tuning";

export const run = () => agreementTable("held-out", "Bio docutils kombu scrapy sklearn");
