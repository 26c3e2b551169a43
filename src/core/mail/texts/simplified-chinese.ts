import type { MailContent, SecurityNotice, WaysIn } from "../content.js";
import { type Action, type DurationUnit, type MailLanguage, type Wording, wholeUnits } from "./wording.js";

export const simplifiedChinese: MailLanguage = {
  tag: "zh-Hans",
  word,
  footer: (product: string): string => `此邮件由 ${product} 自动发送。`,
};

const UNIT_NAMES: Record<DurationUnit, string> = { day: "天", hour: "小时", minute: "分钟", second: "秒" };

const SECURE_ACCOUNT = "如非本人操作，可能有他人正在使用您的账号，请立即重置密码。";
const WEBHOOK_CAUSES = {
  gone: "接收方返回了 410 Gone",
  unreachable: "连续五天投递均告失败",
  maker_gone: "创建它的服务密钥或超级管理员已失去访问权限",
};

function word(content: MailContent, product: string): Wording {
  switch (content.kind) {
    case "invitation": {
      const role = content.roleLabels?.zh ?? `“${content.role}”`;
      return {
        subject: `邀请您加入 ${product} 上的“${content.tenantName}”`,
        lead: `${content.inviterName} 邀请您以${role}的身份加入工作空间“${content.tenantName}”。`,
        action: linkAction(content, "接受邀请"),
        note: "如果不想加入，忽略此邮件即可。在您接受之前，不会有任何变化。",
      };
    }
    case "password_reset":
      return {
        subject: `重置您的 ${product} 密码`,
        lead: "请打开下方链接设置新密码。设置完成后，所有设备上的登录都会退出。如果本服务允许使用密码登录，您的账户已关联的第三方登录方式也会全部解除关联。",
        action: linkAction(content, "设置新密码"),
        note: "如非本人操作，请忽略此邮件，您的密码不会改变。",
      };
    case "password_changed":
      return {
        subject: `您的 ${product} 密码已更改`,
        lead: "您的账号已设置新密码。如果是您本人操作，无需再做处理。",
        note: "如非本人操作，请立即在登录页面重置密码，并联系管理员。",
      };
    case "registration_code":
      return {
        subject: `验证邮箱以注册 ${product}`,
        lead: "请输入以下验证码，完成账号注册。",
        action: codeAction(content),
        note: "如非本人操作，请忽略此邮件。没有验证码就无法创建账号。",
      };
    case "already_registered":
      return {
        subject: `此邮箱已注册过 ${product} 账号`,
        lead: "有人尝试用此邮箱注册，或将另一个账号的邮箱改为此邮箱。如果是您本人，请直接登录已有账号；忘记密码时，可在登录页面重置。",
        note: "如非本人操作，请忽略此邮件，您的账号没有任何变化。",
      };
    case "login_code":
      return {
        subject: `您的 ${product} 登录验证码`,
        lead: "请输入以下验证码完成登录。",
        action: codeAction(content),
        note: "如非本人操作，请忽略此邮件，可能是他人输错了邮箱。",
      };
    case "reauthentication_code":
      return {
        subject: `确认您在 ${product} 的身份`,
        lead: "请输入以下验证码，以更改您账号的登录方式。",
        action: codeAction(content),
        note: SECURE_ACCOUNT,
      };
    case "email_change_old_code":
      return {
        subject: `确认更换 ${product} 账号的邮箱`,
        lead: "请输入以下验证码，开始更换账号邮箱。随后新邮箱会收到另一个验证码。",
        action: codeAction(content),
        note: SECURE_ACCOUNT,
      };
    case "email_change_new_code":
      return {
        subject: `验证 ${product} 账号的新邮箱`,
        lead: "请输入以下验证码，将此邮箱设为您的账号邮箱。",
        action: codeAction(content),
        note: "如非本人操作，请忽略此邮件。没有验证码，他人无法使用您的邮箱。",
      };
    case "email_changed":
      return {
        subject: `您的 ${product} 账号邮箱已更换`,
        lead: `您的账号邮箱已更换为 ${content.newEmail}，此邮箱不能再用于登录。`,
        note: "如非本人操作，请立即联系管理员。",
      };
    case "account_closure_code":
      return {
        subject: `确认注销您的 ${product} 账号`,
        lead: "请输入以下验证码以注销账号。注销后，您的个人数据将被清除，只有您一名成员的工作空间将被归档。此操作无法撤销。",
        action: codeAction(content),
        note: SECURE_ACCOUNT,
      };
    case "domain_record_missing":
      return {
        subject: `${product} 已查询不到 ${content.domain} 的 DNS 记录`,
        lead: `用于证明 ${content.domain} 属于工作空间“${content.tenantName}”的记录已查询不到。如果 ${content.graceDays} 天内仍未恢复，单点登录和目录同步将不再从该域名添加新成员。现有成员不受影响。`,
        note: `请在 ${content.recordName} 发布内容为“${content.recordValue}”的 TXT 记录。如果该域名已不属于您，请将其从工作空间中移除。`,
      };
    case "domain_lapsed":
      return {
        subject: `${product} 上的“${content.tenantName}”已不再接纳 ${content.domain} 的新成员`,
        lead: `${content.domain} 的 DNS 记录仍未恢复，工作空间“${content.tenantName}”的单点登录和目录同步已不再从该域名添加新成员。现有成员不受影响。`,
        note: `如需恢复，请在 ${content.recordName} 发布内容为“${content.recordValue}”的 TXT 记录，然后重新验证该域名。`,
      };
    case "owner_proof_code":
      return {
        subject: `确认您是 ${product} 上“${content.tenantName}”的所有者`,
        lead: `请输入以下验证码，以更改工作空间“${content.tenantName}”的域名、单点登录或目录。`,
        action: codeAction(content),
        note: "如果这不是您本人的操作，可能有人通过该工作空间的身份提供方冒用了您的身份。请改用其他方式登录，并检查其单点登录设置。",
      };
    case "webhook_disabled":
      return {
        subject: `${product} 上的一个 Webhook 已停用`,
        lead: `发往 ${content.origin} 的 Webhook ${content.webhookId} 已停用，原因是${WEBHOOK_CAUSES[content.cause]}。`,
        note: "如果仍需使用，请检查其 URL，并在控制台的 Webhook 页面重新启用。启用后会补发错过的事件。",
      };
    case "transfer_code":
      return {
        subject: `确认转让 ${product} 上的“${content.tenantName}”`,
        lead: `请输入以下验证码，将工作空间“${content.tenantName}”转让给另一位成员。转让后您将成为管理员，只有新的所有者才能将其转回。`,
        action: codeAction(content),
        note: SECURE_ACCOUNT,
      };
    case "transfer_old_owner":
      return {
        subject: `${product} 上的“${content.tenantName}”已转让`,
        lead: `${content.newOwnerName}（${content.newOwnerEmail}）已成为工作空间“${content.tenantName}”的所有者，您的角色已变为管理员。`,
        note: "如果您对此并不知情，请立即联系系统管理员。",
      };
    case "transfer_new_owner":
      return {
        subject: `您已成为 ${product} 上“${content.tenantName}”的所有者`,
        lead: `工作空间“${content.tenantName}”已从 ${content.oldOwnerName} 转到您的名下。您现在可以管理其中的全部成员、资源和设置。${listWaysIn(content.waysIn)}`,
        note: "如果您对此并不知情，请联系原所有者。您也可以将工作空间转让给其他成员。",
      };
    default:
      return wordSecurityNotice(content, product);
  }
}

function listWaysIn({ scimTokens, connections, apiKeys }: Partial<WaysIn> = {}): string {
  const lists = [
    scimTokens && `目录令牌：${scimTokens}。`,
    connections && `单点登录连接：${connections}。`,
    apiKeys && `API 密钥：${apiKeys}。`,
  ].join("");
  return lists && `以下各项仍然有效，如有不应由原所有者继续掌握的，请及时更换。${lists}`;
}

function codeAction({ code, validSeconds }: { code: string; validSeconds: number }): Action {
  return { code, validity: `验证码在 ${duration(validSeconds)}内有效，仅可使用一次，请勿告诉他人。` };
}

function linkAction({ link, validSeconds }: { link: string; validSeconds: number }, label: string): Action {
  return {
    link,
    label,
    fallback: "也可以将以下地址粘贴到浏览器中打开：",
    validity: `链接在 ${duration(validSeconds)}内有效，仅可使用一次，请勿转发。`,
  };
}

function duration(seconds: number): string {
  const { count, unit } = wholeUnits(seconds);
  return `${count} ${UNIT_NAMES[unit]}`;
}

const FACTORS = { totp: "身份验证器应用", passkey: "通行密钥" };
const note = "如果这不是您本人的操作，请立即在登录页面重置密码，并联系系统管理员。";

/** Tells a person that the ways into their account have changed. */
function wordSecurityNotice(content: SecurityNotice, product: string): Wording {
  switch (content.kind) {
    case "second_factor_added":
      return {
        subject: `您的 ${product} 账号添加了两步验证方式`,
        lead: `您的账号添加了一个${FACTORS[content.method]}。今后登录时需要完成两步验证。`,
        note,
      };
    case "second_factor_removed":
      return {
        subject: `您的 ${product} 账号移除了两步验证方式`,
        lead: `您的账号移除了一个${FACTORS[content.method]}，它已无法用于登录。`,
        note,
      };
    case "recovery_codes_replaced":
      return {
        subject: `您的 ${product} 恢复码已更换`,
        lead: "您的账号已生成新的恢复码，原有的恢复码均已失效。",
        note,
      };
    case "second_factors_cleared":
      return {
        subject: `您的 ${product} 两步验证方式已被清除`,
        lead: "管理员已移除您的身份验证器应用、通行密钥和恢复码，您已在所有设备上退出登录。请登录后重新添加两步验证方式。",
        note: "如果您没有提出过此请求，请立即联系系统管理员。",
      };
    case "identity_linked":
      return {
        subject: `您的 ${product} 账号关联了第三方登录`,
        lead: `现在可以通过“${content.provider}”上的一个身份登录您的账号。`,
        note,
      };
  }
}
